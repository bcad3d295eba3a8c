<lib:library xmlns:lib="urn:example:library" xmlns:o="urn:other" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    version="1.00" server="192.0.2.7" o:since="1901" xsi:schemaLocation="urn:example:library library.xsd">
  <lib:contact><lib:country/><lib:name>Town library</lib:name></lib:contact>
  <lib:opens>09:00:00</lib:opens><lib:closes>17:00:00+01:00</lib:closes>
  <lib:opens>00:00:00</lib:opens><lib:closes xsi:nil="true"/>
  <lib:item formats="print e-book">
    <lib:title xml:lang="en">An <lib:em>old</lib:em> map</lib:title>
    <lib:room>2</lib:room><lib:shelf>top</lib:shelf>
  </lib:item>
  <lib:item xsi:type="lib:bookType">
    <lib:title>Poems</lib:title>
    <lib:link>poems.pdf</lib:link><lib:link>poems.epub</lib:link>
    <lib:price currency="EUR">9.90</lib:price>
  </lib:item>
  <lib:reading>Hear <lib:author>the poet</lib:author> for <lib:length>PT1H</lib:length>.</lib:reading>
  <lib:closed>2026-12-25</lib:closed>
  <lib:branch code="2"><lib:parent code="1" xsi:nil="true"/></lib:branch>
  <lib:memo any="thing">Free <text/></lib:memo>
  <o:rating>5</o:rating>
  <lib:attachment><lib:closed>2027-01-01</lib:closed><loose/></lib:attachment>
</lib:library>
