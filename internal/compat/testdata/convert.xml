<root>
  <item value="&quot;\x00&quot;">"\x00"</item>
</root>