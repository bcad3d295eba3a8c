<root>
  <item value="+//+AA==">+//+AA==</item>
</root>