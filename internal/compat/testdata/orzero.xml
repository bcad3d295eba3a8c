<root>
  <item/>
  <item>
    <a>7</a>
  </item>
</root>