<root>
  <item value="+007">+007</item>
</root>