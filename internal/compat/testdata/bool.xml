<root>
  <item value="true">true</item>
  <item value="false">false</item>
</root>