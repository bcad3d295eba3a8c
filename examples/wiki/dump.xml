<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11" xml:lang="en">
  <siteinfo><sitename>Harbour wiki</sitename></siteinfo>
  <page>
    <title>Tide</title>
    <ns>0</ns>
    <id>1</id>
    <revision>
      <id>10</id>
      <timestamp>2026-01-05T10:00:00Z</timestamp>
      <contributor deleted="deleted"/>
      <text deleted="deleted"/>
    </revision>
    <revision>
      <id>12</id>
      <timestamp>2026-02-07T16:45:00Z</timestamp>
      <text xml:space="preserve">The '''tide''' follows the [[Moon]].&lt;ref&gt;Almanac&lt;/ref&gt;</text>
    </revision>
  </page>
  <page>
    <title>Tides</title>
    <ns>0</ns>
    <id>2</id>
    <redirect title="Tide"/>
    <revision>
      <id>11</id>
      <timestamp>2026-01-06T09:00:00Z</timestamp>
      <text xml:space="preserve">#REDIRECT [[Tide]]</text>
    </revision>
  </page>
</mediawiki>
