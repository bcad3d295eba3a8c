/* libxml2's SAX2 parser, with namespaces, building nothing. */
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

#include "driver.h"

static long elements;

static void start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri, int namespace_count,
                  const xmlChar **namespaces, int attr_count, int default_count, const xmlChar **attrs) {
	elements++;
}

static long parse(const char *doc, size_t size, int count) {
	xmlParserCtxtPtr parser = xmlCreateMemoryParserCtxt(doc, (int)size);
	if (!parser)
		return -1;
	xmlCtxtUseOptions(parser, XML_PARSE_NONET);
	memset(parser->sax, 0, sizeof *parser->sax);
	parser->sax->initialized = XML_SAX2_MAGIC;
	parser->sax->startElementNs = start;
	elements = 0;
	int ok = xmlParseDocument(parser) == 0 && parser->wellFormed && parser->nsWellFormed;
	xmlFreeParserCtxt(parser);
	return ok ? elements : -1;
}
