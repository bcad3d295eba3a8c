<values xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="v.xsd">
  <r a="1" b="" c="a&#10;b&#9;" d="-0" e="+1" f="1e3" g=".5" h="NaN" i="1.0">
    <n>1</n><t>2026-06-06T00:00:00+00:00</t><d>2026-06-06Z</d><big>12345678901234567890.5</big><s> 1 </s><e/>
    <nil xsi:nil="true"/><one xsi:nil="1"/><list xsi:nil="true"/><list>1</list>
  </r>
  <r a="" i="1.5">
    <n/><t>2026-06-06T24:00:00Z</t><d>2026-06-06+02:00</d><big>0.10</big><s><![CDATA[<]]>&#13;</s>
    <one xsi:nil="false">1</one>
  </r>
  <r><nil>2</nil><e> </e></r>
  <r/>
</values>
