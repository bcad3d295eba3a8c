<root>
  <item value="0">0</item>
  <item value="-42">-42</item>
</root>