<root>
  <item value="0">0</item>
  <item value="-0.1">-0.1</item>
  <item value="100000000000000000000">100000000000000000000</item>
  <item value="1.7976931348623157e+308">1.7976931348623157e+308</item>
  <item value="5e-324">5e-324</item>
  <item value="INF">INF</item>
  <item value="-INF">-INF</item>
  <item value="NaN">NaN</item>
</root>