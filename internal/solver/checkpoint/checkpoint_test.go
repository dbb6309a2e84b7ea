package checkpoint

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

// leaves visits the numbers and flags within v.
func leaves(v reflect.Value, visit func(reflect.Value)) {
	switch v.Kind() {
	case reflect.Struct:
		for k := range v.NumField() {
			leaves(v.Field(k), visit)
		}
	case reflect.Array:
		for k := range v.Len() {
			leaves(v.Index(k), visit)
		}
	case reflect.Slice: // Vectors have sections of their own.
	default:
		visit(v)
	}
}

// A field that is added to the solver's state, and not to the header, fails here.
func TestEveryFieldOfTheStateIsStored(t *testing.T) {
	var saved, loaded File
	count := 0
	leaves(reflect.ValueOf(&saved).Elem(), func(v reflect.Value) {
		if count++; v.Kind() == reflect.Bool {
			v.SetBool(true)
		} else {
			v.Set(reflect.ValueOf(count).Convert(v.Type()))
		}
	})
	var h header
	h.copy(toHeader, &saved)
	if h.copy(toFile, &loaded); !reflect.DeepEqual(saved, loaded) {
		t.Errorf("saved\n%+v\nand loaded\n%+v", saved, loaded)
	}
}

// Gob drops a stored field whose name the header no longer has, and says nothing.
func TestHeaderKeepsTheReleasedNames(t *testing.T) {
	data, err := os.ReadFile("../../../testdata/formats/workshop.checkpoint")
	if err != nil {
		t.Fatal(err)
	}
	var current bytes.Buffer
	if err := gob.NewEncoder(&current).Encode(header{}); err != nil {
		t.Fatal(err)
	}
	// In gob's description of a struct, a field is 1, its name's length, its name, and 1.
	released := regexp.MustCompile(`\x01[\x01-\x20]([A-Z][A-Za-z]+)\x01[\x02\x04\x08]\x00`).
		FindAll(data[headSize+8:][:order.Uint64(data[headSize:])], -1)
	if len(released) < 30 {
		t.Fatalf("the sample has only the fields %q", released)
	}
	for _, field := range released {
		if !bytes.Contains(current.Bytes(), field) {
			t.Errorf("the field %q is lost", field)
		}
	}
}

func TestLaterVersionIsRefusedByName(t *testing.T) {
	data := order.AppendUint32([]byte(magic), version+1)
	path := filepath.Join(t.TempDir(), "later")
	if err := os.WriteFile(path, order.AppendUint32(data, crc32.Checksum(data, crcTable)), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), fmt.Sprint("has version ", version+1)) {
		t.Errorf("got %v", err)
	}
}
