package verify

import (
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"

	"github.com/annolint/annolint/config"
)

//go:embed script/*.php
var scriptFiles embed.FS

// request is what the script is told.
type request struct {
	Settings config.Verify `json:"settings"`
	Channel  channel       `json:"channel"`
	// Seconds is how long PHP may live, even if annolint cannot reach it any more.
	Seconds int `json:"seconds"`
	// FatalClasses holds the classes that must not be loaded, each with its error.
	FatalClasses map[string]string `json:"fatalClasses"`
}

// script joins the files into one, since standard input takes only one.
func (r request) script() (string, error) {
	const start = "declare(strict_types=1);"
	encoded, err := json.Marshal(r)
	if err != nil {
		return "", err
	}
	names, err := fs.Glob(scriptFiles, "script/*.php")
	if err != nil {
		return "", err
	}
	var script strings.Builder
	script.WriteString("<?php\n\n" + start + "\n")
	for _, name := range names {
		text, err := scriptFiles.ReadFile(name)
		if err != nil {
			return "", err
		}
		_, body, _ := strings.Cut(string(text), start)
		script.WriteString(body)
	}
	const call = "\nMain::run(json_decode(base64_decode('%s'), true));\n"
	fmt.Fprintf(&script, call, base64.StdEncoding.EncodeToString(encoded))
	return script.String(), nil
}
