package main

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"mime"
	"net/http"

	"github.com/xmlcomb/x"
)

const contentType = "text/xml; charset=utf-8"

// Fault is a SOAP 1.1 fault.
type Fault struct {
	Code    xml.Name
	Message string
	Detail  *x.Node
}

func (f *Fault) Error() string { return f.Code.Local + " fault: " + f.Message }

var fault = x.Child("soap:Fault", x.Struct(func(f *Fault) x.Fields {
	return x.Fields{
		x.Child("faultcode", x.QName).Into(&f.Code),
		x.Child("faultstring", x.Trimmed).Into(&f.Message),
		x.Optional(x.Child("detail", x.Tree)).Into(&f.Detail),
	}
}))

const envelopeNamespace = "http://schemas.xmlsoap.org/soap/envelope/"

// envelope is a whole message with the given body. A header is skipped.
func envelope[T any](body x.Decoder[T]) x.Decoder[T] {
	return x.Child("soap:Envelope", x.Child("soap:Body", body)).Namespace("soap", envelopeNamespace)
}

// Operation is a remote procedure: its SOAPAction, and the bodies of its two messages.
type Operation[In, Out any] struct {
	Action   string
	Request  x.Decoder[In]
	Response x.Decoder[Out]
}

// reply is an Out or a *Fault.
func (op Operation[In, Out]) reply() x.Decoder[any] {
	return envelope(x.OneOf(x.As[any](x.Ptr(fault)), x.As[any](op.Response)))
}

// Call posts a request. If the service answers with a fault, the error is a *Fault.
func (op Operation[In, Out]) Call(ctx context.Context, url string, in In) (out Out, err error) {
	body, err := envelope(op.Request).Append(nil, in)
	if err != nil {
		return out, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return out, err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header.Set("SOAPAction", `"`+op.Action+`"`)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return out, err
	}
	defer func() { _ = response.Body.Close() }()

	reply, err := op.reply().Decode(response.Body, charsetOf(response.Header))
	if err != nil {
		return out, fmt.Errorf("HTTP %s: %w", response.Status, err)
	}
	if f, ok := reply.(*Fault); ok {
		return out, f
	}
	return reply.(Out), nil
}

// charsetOf returns the option for the charset of a Content-Type, which outranks the document's
// label. With none it is the zero Option, which does nothing.
func charsetOf(header http.Header) x.Option {
	_, params, _ := mime.ParseMediaType(header.Get("Content-Type")) // a malformed one names no charset
	if params["charset"] == "" {
		return x.Option{}
	}
	return x.Charset(params["charset"])
}

// Handler serves the operation with the same descriptions. An error becomes a fault.
func (op Operation[In, Out]) Handler(serve func(In) (Out, error)) http.HandlerFunc {
	const maxRequest = 10 << 20
	request := envelope(op.Request)
	return func(w http.ResponseWriter, r *http.Request) {
		var reply any
		in, err := request.Decode(http.MaxBytesReader(w, r.Body, maxRequest), charsetOf(r.Header))
		if errors.Is(err, x.ErrDefinition) && request.Err() == nil {
			// The description is sound, so the fault is in the option.
			http.Error(w, err.Error(), http.StatusUnsupportedMediaType)
			return
		}
		if err == nil {
			reply, err = serve(in)
		}
		status := http.StatusOK
		if err != nil {
			status = http.StatusInternalServerError
			reply = &Fault{Code: xml.Name{Space: envelopeNamespace, Local: "Client"}, Message: err.Error()}
		}
		body, err := op.reply().Append(nil, reply)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Content-Type", contentType)
		w.WriteHeader(status)
		_, _ = w.Write(body) // a client that has left cannot be told
	}
}
