<root>
  <item>
    <a>1</a>
  </item>
  <item>
    <b>1</b>
  </item>
</root>