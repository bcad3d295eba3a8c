/* The main program of each C peer. Standard input holds a document's size, a
 * line end and the document, and then any number of run counts, one a line.
 * The program answers the document with its number of elements, or -1 if it is
 * refused, and each run count with the nanoseconds that those runs took. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Returns a negative number on error. Otherwise, if count is set, it returns
 * the number of elements. */
static long parse(const char *doc, size_t size, int count);

static long long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

int main(void) {
#ifdef __GLIBC__
	/* Keep freed pages, or a parser that builds a tree is timed on page faults. */
	mallopt(M_MMAP_MAX, 0);
	mallopt(M_TRIM_THRESHOLD, INT_MAX);
#endif
	size_t size;
	if (scanf("%zu", &size) != 1 || getchar() != '\n' || size > INT_MAX)
		return 1;
	char *doc = (char *)malloc(size + 1);
	if (!doc || fread(doc, 1, size, stdin) != size)
		return 1;
	doc[size] = 0;
	printf("%ld\n", parse(doc, size, 1));
	fflush(stdout);

	long runs;
	while (scanf("%ld", &runs) == 1) {
		long long start = now();
		while (runs-- > 0)
			if (parse(doc, size, 0) < 0)
				return 1;
		printf("%lld\n", now() - start);
		fflush(stdout);
	}
	return 0;
}
