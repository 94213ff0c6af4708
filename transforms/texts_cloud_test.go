//go:build cloud

package transforms_test

import (
	"reflect"
	"testing"

	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/emend-nlp/emend/internal/data/storage/gcs/gcstest"
)

func TestCloudPrismTakesACollection(t *testing.T) {
	gcstest.Start(t) // which makes sure that loopback is the only network
	if got, want := writeTexts(t, "prism", manyTexts()), writeTexts(t, "direct", manyTexts()); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
