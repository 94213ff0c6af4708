//go:build cloud

// Package gcstest runs stand-ins for Cloud Storage and the metadata server, on loopback.
package gcstest

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/fsouza/fake-gcs-server/fakestorage"
)

// Fault may answer a request in the service's place, and then returns true. service is the real handler.
type Fault func(w http.ResponseWriter, r *http.Request, service http.Handler) bool

// Server is a fake Cloud Storage with one bucket, gs://bucket. Its listings have three names to a page.
type Server struct {
	*fakestorage.Server
	mu    sync.Mutex
	fault Fault
}

// Start points Google's clients, in this process and its children, at a new server.
// It fails unless loopback is the only network, so that no slip can reach further: see .ci/steps/40-cloud.
func Start(t *testing.T) *Server {
	t.Helper()
	interfaces, err := net.Interfaces()
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 {
			t.Fatalf("the interface %s is up; run the cloud tests in their own network, with `.ci/run cloud`", i.Name)
		}
	}
	front := httptest.NewUnstartedServer(nil)
	host := front.Listener.Addr().String()
	fake, err := fakestorage.NewServerWithOptions(fakestorage.Options{
		NoListener: true, Scheme: "http", PublicHost: host, ExternalURL: "http://" + host,
	})
	if err != nil {
		t.Fatal(err)
	}
	fake.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: "bucket"})
	s := &Server{Server: fake}
	front.Config.Handler = s
	front.Start()
	t.Cleanup(front.Close)
	metadata := httptest.NewServer(http.HandlerFunc(serveMetadata))
	t.Cleanup(metadata.Close)
	for name, value := range map[string]string{
		"STORAGE_EMULATOR_HOST": host, "GCE_METADATA_HOST": metadata.Listener.Addr().String(),
		// Never the developer's own account.
		"GOOGLE_APPLICATION_CREDENTIALS": "", "HOME": t.TempDir(), "CLOUDSDK_CONFIG": os.DevNull,
	} {
		t.Setenv(name, value)
	}
	return s
}

// Token is the access token that the fake metadata server gives out.
const Token = "test-token"

func serveMetadata(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Metadata-Flavor", "Google")
	if strings.HasSuffix(r.URL.Path, "/token") {
		fmt.Fprintf(w, `{"access_token": %q, "expires_in": 3600, "token_type": "Bearer"}`, Token)
	} else {
		http.NotFound(w, r)
	}
}

// SetFault puts a fault in front of the service. Nil removes it. A fault sees one request at a time.
func (s *Server) SetFault(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// ServeHTTP passes a request to the fault, and then to the fake.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if query := r.URL.Query(); IsListing(r) && query.Get("maxResults") == "" {
		query.Set("maxResults", "3")
		r.URL.RawQuery = query.Encode()
	}
	if !s.faulted(w, r) {
		s.HTTPHandler().ServeHTTP(w, r)
	}
}

func (s *Server) faulted(w http.ResponseWriter, r *http.Request) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.fault != nil && s.fault(w, r, s.HTTPHandler())
}

// Put stores an object in gs://bucket.
func (s *Server) Put(name string, content []byte) {
	s.CreateObject(fakestorage.Object{ObjectAttrs: fakestorage.ObjectAttrs{BucketName: "bucket", Name: name}, Content: content})
}

// Objects returns the content of the objects whose names begin with prefix, by the rest of their names.
func (s *Server) Objects(t *testing.T, prefix string) map[string]string {
	t.Helper()
	listed, err := s.ListObjectsWithOptionsPaginated("bucket", fakestorage.ListOptions{Prefix: prefix})
	if err != nil {
		t.Fatal(err)
	}
	objects := map[string]string{}
	for _, attrs := range listed.Objects {
		if object, err := s.GetObject("bucket", attrs.Name); err == nil {
			objects[strings.TrimPrefix(attrs.Name, prefix)] = string(object.Content)
		}
	}
	return objects
}

// IsListing tells whether a request asks for a page of names.
func IsListing(r *http.Request) bool {
	return r.Method == http.MethodGet && strings.HasSuffix(r.URL.Path, "/o")
}

// IsUpload tells whether a request carries an object, or a piece of one.
func IsUpload(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/upload/") }

// Refuse answers as the service does when it fails with a status.
func Refuse(w http.ResponseWriter, status int) bool {
	w.WriteHeader(status)
	fmt.Fprintf(w, `{"error": {"code": %d, "message": %q}}`, status, http.StatusText(status))
	return true
}
