// Package beamio reads XML files in parallel in an Apache Beam pipeline.
//
//	var nodes = beamio.Register("osm nodes", x.Path("osm", node))
//
//	records, misfits := beamio.Read(s, "gs://maps/*.osm", nodes)
//
// A file is cut into blocks, each of which is an [x.StreamRange]. Runners divide the blocks among
// workers, before and during the run. The records are those of [x.Decoder.Stream], or the job fails.
//
// The program imports the Beam file systems that it needs, as it does for package textio.
package beamio
