<root>
  <item value=""/>
  <item value=" &lt;a&gt; &amp; &quot;b&quot; 'c' ]]&gt;&#9;&#13;&#10;é€Ж😀 "><![CDATA[ <a> & "b" 'c' ]]]]><![CDATA[>	]]>&#13;<![CDATA[
é€Ж😀 ]]></item>
</root>