<root>
  <item>
    <a>0</a>
  </item>
  <item>
    <a>7</a>
  </item>
</root>