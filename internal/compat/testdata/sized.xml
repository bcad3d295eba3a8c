<root>
  <item length="0"/>
  <item length="2">
    <a>1</a>
    <a xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>
  </item>
</root>