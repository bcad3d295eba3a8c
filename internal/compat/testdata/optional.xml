<root>
  <item b="">
    <a>0</a>
  </item>
  <item/>
</root>