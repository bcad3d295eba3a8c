package main

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func Example() {
	main()
	// Output:
	// <soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body><GetStock xmlns="urn:example:store"><article>nuts &amp; bolts</article></GetStock></soap:Body></soap:Envelope>
	// => 250 in stock on 2026-03-01
	// <soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body><GetStock xmlns="urn:example:store"><article>sky hooks</article></GetStock></soap:Body></soap:Envelope>
	// => Client fault: no article "sky hooks"
}

// serve starts a server on loopback that gives one answer to everything.
func serve(t *testing.T, status int, contentType, body string) (url string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestFaultOfAnotherToolkit(t *testing.T) {
	url := serve(t, 500, "text/xml; charset=ISO-8859-1", `<S:Envelope xmlns:S="`+envelopeNamespace+`"><S:Header/><S:Body><S:Fault>
		<faultcode>S:Server</faultcode><faultstring xml:lang="fr">ferm`+"\xe9"+`</faultstring>
		<detail><retry after="60"/></detail></S:Fault></S:Body></S:Envelope>`)
	_, err := getStock.Call(t.Context(), url, "nails")
	fault, ok := errors.AsType[*Fault](err)
	if !ok || fault.Error() != "Server fault: fermé" || fault.Detail.Child("retry").Attr("after") != "60" {
		t.Errorf("got %#v", err)
	}
}

func TestAnswerThatIsNotSOAP(t *testing.T) {
	_, err := getStock.Call(t.Context(), serve(t, 502, "text/plain", "try later"), "nails")
	if !errors.Is(err, x.ErrSyntax) {
		t.Fatalf("got %v", err)
	}
	exampletest.Contains(t, err.Error(), "502")
}

func TestHandlerHonoursTheCharset(t *testing.T) {
	body := `<S:Envelope xmlns:S="` + envelopeNamespace + `"><S:Body><GetStock xmlns="` + storeNamespace + `"><article>` +
		"\xe9crou</article></GetStock></S:Body></S:Envelope>"
	for _, c := range []struct {
		charset string
		status  int
		says    string
	}{
		{"ISO-8859-1", http.StatusInternalServerError, `no article "écrou"`},
		{"klingon", http.StatusUnsupportedMediaType, `unknown encoding "klingon"`},
	} {
		request, answer := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body)), httptest.NewRecorder()
		request.Header.Set("Content-Type", "text/xml; charset="+c.charset)
		getStock.Handler(store)(answer, request)
		if answer.Code != c.status {
			t.Errorf("%s: got the status %d, want %d", c.charset, answer.Code, c.status)
		}
		exampletest.Contains(t, answer.Body.String(), c.says)
	}
}

func TestCorpus(t *testing.T) {
	fetch := Operation[string, string]{
		Request:  x.Child("Fetch", x.String),
		Response: x.Child("FetchResponse", x.Path("returnval/product", x.Child("name", x.String))),
	}
	got, err := fetch.Call(t.Context(), serve(t, 200, contentType, exampletest.Corpus(t, "soap.xml")), "config")
	if err != nil || got != "VMware ESXi" {
		t.Errorf("got %q, %v", got, err)
	}
}
