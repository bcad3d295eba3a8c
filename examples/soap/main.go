// Soap makes two SOAP calls to a test server of its own on loopback: one gets a result, and one a fault.
//
//	go run ./examples/soap
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http/httptest"
	"os"
	"time"

	"github.com/xmlcomb/x"
)

// Stock is how many of an article are in store.
type Stock struct {
	Count   int
	Checked time.Time
}

const storeNamespace = "urn:example:store"

var getStock = Operation[string, Stock]{
	Action:  storeNamespace + "#GetStock",
	Request: x.Child("GetStock", x.Child("article", x.String)).Namespace("", storeNamespace),
	Response: x.Child("GetStockResponse", x.Struct(func(s *Stock) x.Fields {
		return x.Fields{x.Child("count", x.Int).Into(&s.Count), x.Child("checked", x.DateTime).Into(&s.Checked)}
	})).Namespace("", storeNamespace),
}

// store is the test server's side.
func store(article string) (Stock, error) {
	if article != "nuts & bolts" {
		return Stock{}, fmt.Errorf("no article %q", article)
	}
	return Stock{Count: 250, Checked: time.Date(2026, 3, 1, 8, 0, 0, 0, time.UTC)}, nil
}

func run() error {
	server := httptest.NewServer(getStock.Handler(store))
	defer server.Close()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	for _, article := range []string{"nuts & bolts", "sky hooks"} {
		if err := envelope(getStock.Request).Encode(os.Stdout, article); err != nil {
			return err
		}
		stock, err := getStock.Call(ctx, server.URL, article)
		if fault, ok := errors.AsType[*Fault](err); ok {
			fmt.Printf("\n=> %v\n", fault)
			continue
		}
		if err != nil {
			return err
		}
		fmt.Printf("\n=> %d in stock on %s\n", stock.Count, stock.Checked.Format(time.DateOnly))
	}
	return nil
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}
