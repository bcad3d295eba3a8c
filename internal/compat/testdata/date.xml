<root>
  <item value="2024-02-29">2024-02-29</item>
  <item value="1969-12-31+05:30">1969-12-31+05:30</item>
</root>