<root>
  <item value="0.1">0.1</item>
  <item value="1e+300">1e+300</item>
  <item value="-INF">-INF</item>
</root>