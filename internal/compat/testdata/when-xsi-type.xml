<root xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <item xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="xs:int">1</item>
  <item xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="xs:boolean">true</item>
</root>