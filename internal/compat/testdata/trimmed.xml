<root>
  <item value=""/>
  <item value="a  b">a  b</item>
</root>