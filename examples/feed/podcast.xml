<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:it="http://www.itunes.com/DTDs/Podcast-1.0.dtd">
  <channel>
    <title>Tide &amp; Time</title>
    <atom:link rel="self" href="https://example.org/tide.xml"/>
    <link>https://example.org/tide</link>
    <item>
      <title>Spring&nbsp;tides</title>
      <it:title>Springs</it:title>
      <link>https://example.org/tide/2</link>
      <pubDate>Tue, 3 Mar 2026 08:00:00 EST</pubDate>
      <enclosure url="https://example.org/tide/2.mp3" length="" type="audio/mpeg"/>
      <it:author>Harbour Radio</it:author>
      <it:duration>1:02:03</it:duration>
    </item>
    <item>
      <title>Q&A</title>
      <pubDate>last Thursday</pubDate>
    </item>
  </channel>
</rss>
