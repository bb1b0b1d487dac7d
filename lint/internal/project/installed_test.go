package project_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/lint/internal/project"
)

// installed has a package in each form: as dune 2 and dune 3 describe it, and with a META alone.
const installed = `-- app/dune-project --
-- app/bin/dune --
(executable (name main) (libraries new.sub plain unix local))
-- app/bin/main.ml --
-- app/_opam/lib/local/META --
version = "1"
-- app/_opam/lib/local/local.mli --
-- lib/local/META --
version = "0"
-- lib/local/other.ml --
-- first/plain/META --
requires = "old"
-- first/plain/plain.mli --
-- first/plain/plain.cmi --
-- first/plain/stale.ml --
-- first/plain/bare.cmi --
-- lib/plain/META --
-- lib/unix/META --
version = "5"
-- lib/unix/unix.mli --
-- lib/old/dune-package --
(library (name old) (main_module_name Old)
 (modules (wrapped (modules ((name List) (obj_name old__List) (visibility public) (impl) (intf)) ((name Top) (obj_name old__Top) (impl)))
  (alias_module (name Old) (obj_name old) (kind alias) (impl)))))
-- lib/old/old.ml --
-- lib/old/list.ml --
-- lib/old/list.mli --
-- lib/old/Top.ml --
-- lib/new/dune-package --
(library (name new.sub) (main_module_name Fresh)
 (modules (wrapped (group (alias (obj_name fresh) (kind alias) (source (path Fresh) (impl (path sub/fresh.ml-gen))))
  (modules (module (obj_name fresh__A) (source (path A) (impl (path sub/a.ml))))
   (module (obj_name fresh__R) (source (path R) (impl (path sub/r.re))))
   (group (modules (module (obj_name fresh__In__B) (source (path In B) (impl (path sub/in/b.ml)))))))))))
-- lib/new/sub/a.ml --
-- lib/new/sub/r.re --
-- lib/new/sub/in/b.ml --
-- loose/.git --
-- loose/script.ml --
-- loose/deep/plain.ml --
`

func TestInstalledLibraries(t *testing.T) {
	dir := layOut(t, txtar.Parse([]byte(installed)))
	p := project.New(dir, 1<<20).WithLibraries(project.LibraryPath{First: []string{"first"}, Last: []string{filepath.Join(dir, "lib")}})
	// A path that opens with a slash is an installed file's.
	for line := range strings.Lines(`app/bin/main.ml Fresh.A /lib/new/sub/a.ml
app/bin/main.ml Fresh.In.B /lib/new/sub/in/b.ml
app/bin/main.ml Fresh.R unknown
app/bin/main.ml Old.List /lib/old/list.ml
app/bin/main.ml Old.Top /lib/old/Top.ml
app/bin/main.ml List outside
app/bin/main.ml Plain /first/plain/plain.mli
app/bin/main.ml Stale outside
app/bin/main.ml Bare unknown
app/bin/main.ml Unix outside
app/bin/main.ml Local /app/_opam/lib/local/local.mli
app/bin/main.ml Other outside
/lib/old/Top.ml List /lib/old/list.ml
/lib/new/sub/in/b.ml A /lib/new/sub/a.ml
/first/plain/plain.mli Old.List /lib/old/list.ml
loose/script.ml Old.List /lib/old/list.ml
loose/script.ml Plain outside`) {
		fields := strings.Fields(strings.ReplaceAll(" "+line, " /", " "+dir+"/"))
		if got := meaning(p, fields[0], fields[1]); got != fields[2] {
			t.Errorf("%s in %s is %s, want %s", fields[1], fields[0], got, fields[2])
		}
		if p.Build(fields[0]).Installed != filepath.IsAbs(fields[0]) {
			t.Errorf("%s: Installed is wrong", fields[0])
		}
	}
}
