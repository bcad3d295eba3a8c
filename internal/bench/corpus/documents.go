package corpus

import (
	"fmt"
	"time"
)

const millisecondTime = "2006-01-02T15:04:05.000Z"

func osm(g *generator) {
	id := func() int64 { return 1 + g.Int64N(9_000_000_000) }
	edit := func() string {
		user := g.IntN(300)
		return fmt.Sprintf(`version="%d" timestamp="%s" changeset="%d" uid="%d" user="mapper%d"`,
			g.between(1, 20), g.time().Format(time.RFC3339), g.IntN(150_000_000), 400_000+user, user)
	}
	tags := func() {
		for range g.between(1, 7) {
			g.line(`    <tag k="%s" v="%s"/>`, g.pick("highway", "name", "surface", "addr:street", "lit", "cycleway:right"), g.words(2))
		}
	}
	g.line(`<osm version="0.6" generator="bench">`)
	for range 4500 {
		g.put(`  <node id="%d" lat="%.7f" lon="%.7f" %s`, id(), 48+g.Float64(), 11+g.Float64(), edit())
		if !g.oneIn(5) {
			g.line(`/>`)
			continue
		}
		g.line(`>`)
		tags()
		g.line(`  </node>`)
	}
	for range 700 {
		g.line(`  <way id="%d" %s>`, id(), edit())
		for range g.between(2, 20) {
			g.line(`    <nd ref="%d"/>`, id())
		}
		tags()
		g.line(`  </way>`)
	}
	for range 20 {
		g.line(`  <relation id="%d" %s>`, id(), edit())
		for range g.between(2, 200) {
			g.line(`    <member type="%s" ref="%d" role="%s"/>`, g.pick("way", "node"), id(), g.pick("", "stop", "outer"))
		}
		tags()
		g.line(`  </relation>`)
	}
	g.line(`</osm>`)
}

func wiki(g *generator) {
	g.line(`<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.10/" version="0.10" xml:lang="en">
  <siteinfo>
    <sitename>Example</sitename>
    <dbname>examplewiki</dbname>
    <base>https://example.org/wiki/Main_Page</base>
    <generator>bench</generator>
    <namespaces>
      <namespace key="-1" case="first-letter">Special</namespace>
      <namespace key="0" case="first-letter" />
    </namespaces>
  </siteinfo>`)
	for id := range 120 {
		g.line("  <page>\n    <title>%s</title>\n    <ns>%d</ns>\n    <id>%d</id>", g.words(3), g.IntN(2), id+1)
		text := "#REDIRECT [[" + g.words(3) + "]]"
		if g.oneIn(3) {
			text = g.prose(g.between(2_000, 100_000), "[[%s]] ", "[[%s]], ", "''%s''. ", "\n\n== %s ==\n",
				"&lt;ref name=&quot;a&quot;&gt;{{cite book|title=%s}}&lt;/ref&gt; ")
		} else {
			g.line(`    <redirect title="%s" />`, g.words(3))
		}
		contributor := fmt.Sprintf("<username>editor%d</username>\n        <id>%[1]d</id>", g.IntN(9_000_000))
		if g.oneIn(10) {
			contributor = fmt.Sprintf("<ip>192.0.2.%d</ip>", g.IntN(256))
		}
		g.line(`    <revision>
      <id>%d</id>
      <parentid>%d</parentid>
      <timestamp>%s</timestamp>
      <contributor>
        %s
      </contributor>%s
      <comment>%s</comment>
      <model>wikitext</model>
      <format>text/x-wiki</format>
      <text xml:space="preserve">%s</text>
      <sha1>%016x%015x</sha1>
    </revision>
  </page>`, g.IntN(1e9), g.IntN(1e9), g.time().Format(time.RFC3339), contributor,
			g.pick("", "\n      <minor />"), g.words(12), text, g.Uint64(), g.Uint64()>>4)
	}
	g.line(`</mediawiki>`)
}

func gpx(g *generator) {
	at := g.time()
	g.line(`<gpx creator="bench" version="1.1" xmlns="http://www.topografix.com/GPX/1/1"
  xmlns:gpxtpx="http://www.garmin.com/xmlschemas/TrackPointExtension/v1">
  <metadata><name>morning</name><time>%s</time></metadata>
  <wpt lat="46.5" lon="7.25"><name>summit</name></wpt>
  <rte><name>plan</name><rtept lat="46.25" lon="7.5"/></rte>
  <trk>
    <name>%s</name>
    <type>running</type>
    <trkseg>`, at.Format(millisecondTime), g.words(3))
	for range 1200 {
		at = at.Add(time.Duration(g.between(1, 6)) * time.Second)
		g.line(`      <trkpt lat="%.28f" lon="%.28f">
        <ele>%v</ele>
        <time>%s</time>
        <extensions>
          <gpxtpx:TrackPointExtension>
            <gpxtpx:hr>%d</gpxtpx:hr>
            <gpxtpx:cad>%d</gpxtpx:cad>
          </gpxtpx:TrackPointExtension>
        </extensions>
      </trkpt>`, 46+g.Float64(), 7+g.Float64(), float64(float32(g.IntN(5000))/5), at.Format(millisecondTime), g.between(70, 180), g.IntN(95))
	}
	g.line("    </trkseg>\n  </trk>\n</gpx>")
}

func sheet(g *generator) {
	g.put(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"` +
		` xmlns:x14ac="http://schemas.microsoft.com/office/spreadsheetml/2009/9/ac">` +
		`<dimension ref="A1:Z2000"/><cols><col min="1" max="26" width="9.140625" customWidth="1"/></cols><sheetData>`)
	for row := 1; row <= 2000; row++ {
		g.put(`<row r="%d" spans="1:26" x14ac:dyDescent="0.25">`, row)
		for column := 'A'; column <= 'Z'; column++ {
			g.put(`<c r="%c%d"`, column, row)
			switch {
			case row == 1:
				g.put(` t="inlineStr"><is><t>%s</t></is></c>`, g.words(2))
			case column < 'D':
				g.put(` t="s"><v>%d</v></c>`, g.IntN(900))
			case column == 'Z':
				g.put(` s="2"><f>SUM(D%d:Y%[1]d)</f><v>%.2f</v></c>`, row, 1e4*g.Float64())
			case g.oneIn(30):
				g.put(` s="1"/>`)
			default:
				g.put(`><v>%d</v></c>`, g.IntN(2000))
			}
		}
		g.put(`</row>`)
	}
	g.put(`</sheetData></worksheet>`)
}

func junit(g *generator) {
	g.line(`<testsuites name="all" tests="4000" failures="40" errors="0" time="165.25">`)
	for suite := range 400 {
		tests := g.between(1, 19)
		g.line(`  <testsuite name="packages/app/src/tests/part%d.test.js" errors="0" failures="0" skipped="0" timestamp="%s" time="%.3f" tests="%d">`,
			suite, g.time().Format("2006-01-02T15:04:05"), g.Float64(), tests)
		for range tests {
			g.line(`    <testcase classname="%s" name="%s" time="%.3f">`, g.words(3), g.words(12), g.Float64()/20)
			switch g.IntN(100) {
			case 0:
				g.line(`      <skipped/>`)
			case 1:
				g.line(`      <failure message="%s">%s</failure>`, g.words(5), g.prose(600, "\n    at &lt;%s&gt;"))
			}
			g.line(`    </testcase>`)
		}
		g.line(`  </testsuite>`)
	}
	g.line(`</testsuites>`)
}

func medline(g *generator) {
	g.line(`<!DOCTYPE MedlineCitationSet SYSTEM "citations.dtd">` + "\n<MedlineCitationSet>")
	for range 170 {
		g.line(`  <MedlineCitation Owner="NLM" Status="MEDLINE">`+"\n"+`    <PMID Version="1">%d</PMID>`, g.between(1e6, 3e7))
		for _, name := range []string{"DateCreated", "DateCompleted", "DateRevised"} {
			at := g.time()
			g.line("    <%s>\n      <Year>%d</Year>\n      <Month>%02d</Month>\n      <Day>%02d</Day>\n    </%[1]s>", name, at.Year(), at.Month(), at.Day())
		}
		article(g)
		g.line(`    <MedlineJournalInfo>
      <Country>%s</Country>
      <MedlineTA>%s</MedlineTA>
      <NlmUniqueID>%07d</NlmUniqueID>
    </MedlineJournalInfo>
    <CitationSubset>IM</CitationSubset>
    <MeshHeadingList>`, g.pick("England", "Japan", "United States"), g.words(3), g.IntN(1e7))
		for range g.between(3, 18) {
			g.line("      <MeshHeading>\n"+`        <DescriptorName MajorTopicYN="%s">%s</DescriptorName>`, g.pick("N", "Y"), g.words(3))
			for range g.IntN(2) {
				g.line(`        <QualifierName MajorTopicYN="%s">%s</QualifierName>`, g.pick("N", "Y"), g.words(2))
			}
			g.line(`      </MeshHeading>`)
		}
		g.line("    </MeshHeadingList>\n  </MedlineCitation>")
	}
	g.line(`</MedlineCitationSet>`)
}

func article(g *generator) {
	published := g.time()
	g.line(`    <Article PubModel="Print">
      <Journal>
        <ISSN IssnType="Print">0000-%04d</ISSN>
        <JournalIssue CitedMedium="Print">
          <Volume>%d</Volume>
          <Issue>%d</Issue>
          <PubDate>
            <Year>%d</Year>
            <Month>%.3s</Month>
          </PubDate>
        </JournalIssue>
        <Title>%s</Title>
      </Journal>
      <ArticleTitle>%s</ArticleTitle>
      <Pagination>
        <MedlinePgn>%d-99</MedlinePgn>
      </Pagination>
      <Abstract>
        <AbstractText>%s</AbstractText>
      </Abstract>
      <AuthorList CompleteYN="Y">`, g.IntN(1e4), g.between(1, 99), g.between(1, 12), published.Year(), published.Month(),
		g.words(7), g.words(20), g.IntN(99), g.prose(g.between(200, 1600), "%s. ", "%s, ", "(%s) "))
	for range g.between(1, 15) {
		g.line(`        <Author ValidYN="Y">
          <LastName>%s</LastName>
          <ForeName>%s</ForeName>
          <Initials>%c</Initials>
        </Author>`, g.words(1), g.words(1), 'A'+g.Int32N(26))
	}
	g.line(`      </AuthorList>
      <Language>eng</Language>
      <PublicationTypeList>
        <PublicationType>Journal Article</PublicationType>
      </PublicationTypeList>
    </Article>`)
}

func rss(g *generator) {
	g.line(`<rss xmlns:atom="http://www.w3.org/2005/Atom" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" version="2.0">
  <channel>
    <title>%s</title>
    <link>https://example.org</link>
    <description>%s</description>
    <language>en</language>
    <lastBuildDate>Tue, 3 Mar 2020 09:30:00 EST</lastBuildDate>
    <atom:link href="https://example.org/feed.xml" rel="self" type="application/rss+xml"/>`, g.words(3), g.words(20))
	for episode := range 100 {
		g.line(`    <item>
      <title>%s</title>
      <link>https://example.org/episodes/%d/</link>
      <description><![CDATA[%s]]></description>
      <pubDate>%s</pubDate>
      <enclosure url="https://example.org/audio/%[2]d.mp3" length="%[5]d" type="audio/mpeg"/>
      <guid isPermaLink="false">%016X</guid>
      <itunes:summary>%s</itunes:summary>
      <itunes:duration>%d:%02d</itunes:duration>
    </item>`, g.words(6), episode, g.prose(g.between(1000, 7000), "<li>%s</li>\n", "<p>%s</p>\n", `<a href="https://example.org/notes">%s</a>`),
			g.time().Format(time.RFC1123Z), g.IntN(5e7), g.Uint64(), g.words(100), g.IntN(60), g.IntN(60))
	}
	g.line("  </channel>\n</rss>")
}

func tei(g *generator) {
	g.line(`<TEI xmlns="http://www.tei-c.org/ns/1.0">` + "\n  <text>\n    <body>")
	for range 1000 {
		g.put(`      <sp who="#speaker%d"><speaker>%s</speaker><p>`, g.IntN(9), g.japanese(4))
		for range g.between(1, 6) {
			g.put("%s", g.japanese(60))
			if g.oneIn(3) {
				g.put(`<ruby><rb>%s</rb><rt>%s</rt></ruby>`, g.japanese(2), g.japanese(4))
			}
		}
		g.line(`<lb/></p></sp>`)
	}
	g.line("    </body>\n  </text>\n</TEI>")
}

func listing(g *generator) {
	g.line(`<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/">
    <Name>example-bucket</Name>
    <Prefix>photos/</Prefix>
    <Marker></Marker>
    <MaxKeys>1000</MaxKeys>
    <IsTruncated>false</IsTruncated>`)
	for object := range 10 {
		g.line(`    <Contents>
        <Key>photos/%d.jpg</Key>
        <LastModified>%s</LastModified>
        <ETag>&quot;%016x%016x&quot;</ETag>
        <Size>%d</Size>
        <Owner>
            <ID>%064x</ID>
            <DisplayName>account</DisplayName>
        </Owner>
        <StorageClass>STANDARD</StorageClass>
    </Contents>`, object, g.time().Format(millisecondTime), g.Uint64(), g.Uint64(), g.IntN(1e7), g.Uint64())
	}
	g.line(`</ListBucketResult>`)
}

func wide(g *generator) {
	g.line(`<table>`)
	for range 200 {
		g.line(`  <record>`)
		for tens := range 10 {
			for units := range 10 {
				g.line(`    <N%d%d>%d</N%[1]d%[2]d>`, tens, units, g.IntN(1e5))
			}
			for units := range 10 {
				g.line(`    <S%d%d>%s</S%[1]d%[2]d>`, tens, units, g.words(2))
			}
		}
		g.line(`  </record>`)
	}
	g.line(`</table>`)
}
