<network id="0" name="Coast line">
   <stops id="1" class="java.util.ArrayList">
      <stop id="2" class="example.Station" name="Harbour">
         <platforms id="3" length="3">
            <string>1a</string>
            <string/>
            <string>2</string>
         </platforms>
         <next id="4" class="example.Halt" name="Dunes" onRequest="true">
            <next reference="2" class="example.Station"/>
         </next>
      </stop>
      <stop reference="4" class="example.Halt"/>
   </stops>
   <notice>No bicycles</notice>
   <notice>Mind the gap</notice>
   <depots id="5" class="java.util.HashMap">
      <entry key="night">
         <stop reference="2" class="example.Station"/>
      </entry>
   </depots>
</network>
