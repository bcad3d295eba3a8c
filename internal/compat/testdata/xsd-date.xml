<root>
  <item value="2026-06-06">2026-06-06</item>
  <item value="2026-06-06-05:00">2026-06-06-05:00</item>
</root>