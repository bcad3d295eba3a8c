<root>
  <item value="0">0</item>
  <item value="18446744073709551615">18446744073709551615</item>
</root>