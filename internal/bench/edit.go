package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/beevik/etree"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

func init() { addSection("edit", (*report).edit) }

const (
	typedEdit, treeEdit, etreeEdit = "x.Edit", "x.Edit of a Tree", "etree"
	editedUser                     = "someone else"
)

// edit measures changing a document in place.
func (r *report) edit() error {
	doc, err := corpus.Load("osm")
	if err != nil {
		return err
	}
	var jobs []job
	for _, e := range []struct {
		name string
		edit func([]byte) ([]byte, error)
	}{{typedEdit, editTyped}, {treeEdit, editTree}, {etreeEdit, editEtree}} {
		out, err := e.edit(doc)
		if err != nil || bytes.Count(out, []byte(editedUser)) != 1 {
			return errors.Join(fmt.Errorf("%s does not make the change", e.name), err)
		}
		jobs = append(jobs, job{e.name, func() error {
			_, err := e.edit(doc)
			return err
		}})
	}
	measured, err := r.measure("osm", len(doc), timed(jobs...))
	if err != nil {
		return err
	}
	results := []result{measured}
	r.print("## Editing", "MB/s to read a document, change one attribute in its middle, and write it back.", resultTable(results,
		column{typedEdit, typedEdit, ""}, column{treeEdit, treeEdit, ""}, column{etreeEdit, etreeEdit, ""},
		column{"x.Edit ÷ etree", typedEdit, etreeEdit}, column{"Tree ÷ etree", treeEdit, etreeEdit}))
	r.summarize("Editing one value", etreeEdit, results, typedEdit, etreeEdit)
	return r.editLists()
}

func editTyped(doc []byte) ([]byte, error) {
	return x.Edit(model.OSMDocument, doc, func(osm *model.OSM) error {
		osm.Nodes[len(osm.Nodes)/2].User = editedUser
		return nil
	})
}

var anyElement = x.Child("*", x.Tree)

func editTree(doc []byte) ([]byte, error) {
	return x.Edit(anyElement, doc, func(osm *x.Node) error {
		for _, child := range osm.Children[len(osm.Children)/2:] {
			if len(child.Attrs) > 0 {
				child.Attrs[len(child.Attrs)-1].Value = editedUser
				break
			}
		}
		return nil
	})
}

func editEtree(doc []byte) ([]byte, error) {
	tree := etree.NewDocument()
	err := tree.ReadFromBytes(doc)
	if err != nil {
		return nil, err
	}
	nodes := tree.Root().SelectElements("node")
	nodes[len(nodes)/2].CreateAttr("user", editedUser)
	return tree.WriteToBytes()
}

// editLists shows that the time for each item does not grow with the list.
func (r *report) editLists() error {
	type item struct {
		ID   int    `xml:"id,attr"`
		Name string `xml:"name"`
	}
	list := x.Child("list", x.Many(x.Child("item", x.Auto[item]())))
	shuffle := func(items *[]item) error {
		l := *items
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(l), func(i, j int) { l[i], l[j] = l[j], l[i] })
		return nil
	}
	shuffleAndChange := func(items *[]item) error {
		for i := range *items {
			(*items)[i].Name += "!"
		}
		return shuffle(items)
	}
	rows := [][]string{{"Items", "Shuffled", "Shuffled, and each one changed"}}
	for _, count := range []int{1000, 10_000, 100_000} {
		doc := []byte("<list>\n")
		for i := range count {
			doc = fmt.Appendf(doc, "  <item id=\"%d\"><name>item %d</name><unknown>%d</unknown></item>\n", i, i, i)
		}
		doc = append(doc, "</list>\n"...)
		editing := func(name string, change func(*[]item) error) job {
			return job{name, func() error {
				_, err := x.Edit(list, doc, change)
				return err
			}}
		}
		m, err := r.measure("list", len(doc), timed(editing("shuffled", shuffle), editing("changed", shuffleAndChange)))
		if err != nil {
			return err
		}
		rows = append(rows, []string{fmt.Sprint(count), formatSpeed(m.speed("shuffled")), formatSpeed(m.speed("changed"))})
	}
	r.print("MB/s to edit a list whose items have unknown content.", markdown(1, rows))
	return nil
}
