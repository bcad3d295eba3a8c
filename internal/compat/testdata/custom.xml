<root key=" &lt;a&gt; &amp; &quot;b&quot; 'c' ]]&gt;&#9;&#13;&#10;é€Ж😀 "><!--by hand--><text> &lt;a&gt; &amp; "b" 'c' ]]&gt;	&#13;
é€Ж😀 </text></root>