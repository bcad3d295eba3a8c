<root>
  <item class="int">1</item>
  <item>1</item>
</root>