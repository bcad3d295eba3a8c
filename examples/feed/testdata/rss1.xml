<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/"
         xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel rdf:about="https://example.org/log">
    <title>Lighthouse log</title>
    <link>https://example.org/log</link>
    <items><rdf:Seq><rdf:li rdf:resource="https://example.org/log/1"/></rdf:Seq></items>
  </channel>
  <item rdf:about="https://example.org/log/1">
    <title>Fog</title>
    <link>https://example.org/log/1</link>
    <dc:creator>The keeper</dc:creator>
    <dc:date>2026-02-01T06:30+01:00</dc:date>
  </item>
</rdf:RDF>
