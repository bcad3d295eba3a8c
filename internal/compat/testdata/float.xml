<root>
  <item value="0.1">0.1</item>
  <item value="3.4028235e+38">3.4028235e+38</item>
</root>