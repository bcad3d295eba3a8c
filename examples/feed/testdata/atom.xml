<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Chart corrections</title>
  <link rel="self" href="https://example.org/charts.atom"/>
  <link href="https://example.org/charts"/>
  <entry>
    <title type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">A <em>new</em> buoy</div></title>
    <link rel="enclosure" href="https://example.org/charts/7.ogg"/>
    <link rel="alternate" href="https://example.org/charts/7"/>
    <updated>2026-01-20T10:00:00.5Z</updated>
    <author><name>Survey office</name></author>
    <author><name>Pilot station</name></author>
  </entry>
</feed>
