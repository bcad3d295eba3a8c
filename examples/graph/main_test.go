package main

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSample(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample), `
Harbour (*main.Station) leads to Dunes
Dunes (*main.Halt) leads to Harbour
the night depot is at Harbour
<network name="Coast line">
   <stops>
      <stop class="example.Station" id="1" name="Harbour">
         <platforms length="3">
            <string>1a</string>
            <string/>
            <string>2</string>
         </platforms>
         <next class="example.Halt" id="2" name="Dunes" onRequest="true">
            <next class="example.Station" reference="1"/>
         </next>
      </stop>
      <stop class="example.Halt" reference="2"/>
   </stops>
   <notice>No bicycles</notice>
   <notice>Mind the gap</notice>
   <depots>
      <entry key="night">
         <stop class="example.Station" reference="1"/>
      </entry>
   </depots>
</network>`)
}

func TestIdentitySurvivesARoundTrip(t *testing.T) {
	document := sample
	for range 2 {
		n, err := network.Decode(strings.NewReader(document))
		if err != nil {
			t.Fatal(err)
		}
		harbour, dunes := n.Stops[0], n.Stops[1]
		if harbour.place().Next != dunes || dunes.place().Next != harbour || n.Depots["night"] != harbour {
			t.Fatalf("objects are copied, not shared, from\n%s", document)
		}
		written, err := network.Append(nil, n)
		if err != nil {
			t.Fatal(err)
		}
		document = string(written)
	}
}
