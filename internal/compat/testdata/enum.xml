<root>
  <item value="off">off</item>
  <item value="on">on</item>
</root>