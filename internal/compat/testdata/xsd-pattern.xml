<root>
  <item value="007">007</item>
  <item value="123">123</item>
</root>