<root>
  <item value=""/>
  <item value="1 -2 3">1 -2 3</item>
</root>