<root>
  <item value="3">3</item>
  <item value="unbounded">unbounded</item>
</root>