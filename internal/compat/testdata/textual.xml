<root>
  <item value="2001:db8::1">2001:db8::1</item>
</root>