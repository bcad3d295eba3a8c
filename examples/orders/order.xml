<order xmlns="urn:example:order" id="A-17">
  <placed>2026-06-06</placed>
  <card expires="2028-01"/>
  <line sku="AB-123">
    <quantity>2</quantity>
    <price>99.90</price>
  </line>
  <line sku="CD-456">
    <quantity>1</quantity>
    <price>5</price>
  </line>
</order>
