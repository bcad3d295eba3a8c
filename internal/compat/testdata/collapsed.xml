<root>
  <item value="a b">a b</item>
</root>