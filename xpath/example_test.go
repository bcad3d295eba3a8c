package xpath_test

import (
	"fmt"
	"log"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xpath"
)

func Example() {
	doc, err := x.Tree.DecodeString(`<order xmlns:m="urn:money">
  <line sku="pen"><m:total>2.5</m:total></line>
  <line sku="ink"><m:total>4</m:total></line>
</order>`)
	if err != nil {
		log.Fatal(err)
	}
	money := xpath.Namespace("money", "urn:money")
	fmt.Println(xpath.MustCompile("//line/@sku").Texts(&doc))
	fmt.Println(xpath.MustCompile("sum(//money:total)", money).Number(&doc))
	fmt.Println(xpath.MustCompile("//line[money:total > 3]/@sku", money).Text(&doc))
	// Output:
	// [pen ink]
	// 6.5
	// ink
}

func ExampleCompile() {
	_, err := xpath.Compile("//line[@sku='pen'")
	fmt.Println(err)
	// Output: xpath "//line[@sku='pen'": character 18: want "]", but the expression ends
}

func ExampleExpr_All() {
	doc, _ := x.Tree.DecodeString(`<list><b>one</b><b>two</b></list>`)
	nodes, _ := xpath.MustCompile("//b").All(&doc)
	for _, n := range nodes {
		n.Name.Local = "strong"
	}
	fmt.Println(doc)
	// Output: <list><strong>one</strong><strong>two</strong></list>
}
