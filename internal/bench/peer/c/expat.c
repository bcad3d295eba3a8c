/* expat, with namespaces. */
#include <expat.h>

#include "driver.h"

static void XMLCALL start(void *elements, const XML_Char *name, const XML_Char **attrs) { ++*(long *)elements; }

static long parse(const char *doc, size_t size, int count) {
	XML_Parser parser = XML_ParserCreateNS(NULL, ' ');
	if (!parser)
		return -1;
	long elements = 0;
	XML_SetUserData(parser, &elements);
	XML_SetStartElementHandler(parser, start);
	int ok = XML_Parse(parser, doc, (int)size, 1) == XML_STATUS_OK;
	XML_ParserFree(parser);
	return ok ? elements : -1;
}
