<root>
  <item value="09:30:00">09:30:00</item>
  <item value="09:30:00.50Z">09:30:00.50Z</item>
</root>