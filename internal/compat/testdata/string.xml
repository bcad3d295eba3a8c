<root>
  <item value=""/>
  <item value=" &lt;a&gt; &amp; &quot;b&quot; 'c' ]]&gt;&#9;&#13;&#10;é€Ж😀 "> &lt;a&gt; &amp; "b" 'c' ]]&gt;	&#13;
é€Ж😀 </item>
</root>