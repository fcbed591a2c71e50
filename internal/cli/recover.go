package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/workspace"
)

func (a *app) recoverCommand() *cli.Command {
	return &cli.Command{
		Name:      "recover",
		Usage:     "finish or undo a write that was interrupted",
		ArgsUsage: "[PATH...]",
		Action:    a.recover,
		Flags: []cli.Flag{
			toggle("undo", "go back to the old files; an edit that does not fit is saved as FILE.edited"),
			toggle("keep", "leave every file as it is now, also if the write was not verified"),
		},
	}
}

func (a *app) recover(c *cli.Context) error {
	if c.Bool("undo") && c.Bool("keep") {
		return errors.New("--undo does not go with --keep")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	if err := w.Open(c.Args().Slice()); err != nil {
		return err
	}
	foundAny, err := a.recoverAll(w)
	if err == nil && !foundAny {
		a.say("No write was interrupted here.")
	}
	return err
}

// recoveryChoice returns how a command ends an interrupted write, and whether it does so at all.
func recoveryChoice(c *cli.Context) (choice safewrite.Choice, recovers bool) {
	isRecover := c.Command.Name == "recover"
	switch {
	case isRecover && c.Bool("undo"):
		return safewrite.ForceUndo, true
	case isRecover && c.Bool("keep"):
		return safewrite.Keep, true
	case c.Bool("verify"):
		// The check needs the application as it was before.
		return safewrite.PreferUndo, true
	}
	fixesFiles := c.Bool("fix") && !c.Bool("diff") && !c.IsSet("stdin-filename")
	return safewrite.Automatic, isRecover || fixesFiles || c.Bool("write")
}

// meetUnfinished deals with the unfinished writes among the files of an open workspace.
func (a *app) meetUnfinished(w *workspace.Workspace, paths []string) error {
	if !a.recovers {
		a.mentionUnfinished(w)
		return nil
	}
	foundAny, err := a.recoverAll(w)
	if err != nil || !foundAny {
		return err
	}
	return w.Reopen(paths)
}

// mentionUnfinished is for a command that only reads: what it reads may be half of a write.
func (a *app) mentionUnfinished(w *workspace.Workspace) {
	for _, write := range safewrite.Find(w.Places()) {
		command := recoverIn(w, write.Dir, "")
		switch {
		case write.IsRunning:
			a.complain("another annolint is writing in " + w.Display(write.Dir) + ", so this result may be out of date")
		case write.NeedsVerifying():
			const format = "the last write was never verified; to undo it, run: %s; to keep it, run: %s"
			a.complain(fmt.Sprintf(format, command, recoverIn(w, write.Dir, "--keep")))
		default:
			a.complain("a write was interrupted, so only some files may have changed; run: " + command)
		}
	}
}

// recoverAll ends each interrupted write that the run could meet, wherever that was started.
func (a *app) recoverAll(w *workspace.Workspace) (foundAny bool, err error) {
	for _, write := range safewrite.Find(slices.Concat(w.Places(), w.FileDirs())) {
		foundAny = true
		if write.IsRunning {
			a.complain("waiting for another annolint, which is writing in " + w.Display(write.Dir))
		}
		recovery, err := recoverOne(write, a.recovery)
		if unsettled, ok := errors.AsType[*safewrite.Unsettled](err); ok {
			heading := errors.New(headingOfUnsettled(write))
			return true, errors.Join(heading, unsettled.Cause, explainUnsettled(w, unsettled))
		}
		if err != nil {
			return true, err
		}
		if recovery != nil {
			a.reportRecovery(w, recovery)
		}
	}
	return foundAny, nil
}

func recoverOne(write safewrite.Unfinished, choice safewrite.Choice) (*safewrite.Recovery, error) {
	// While it waits for another run, Ctrl-C must still work. The journal covers that case too.
	if !write.IsRunning {
		_, stop := whileWriting()
		defer stop()
	}
	return write.Recover(choice)
}

func headingOfUnsettled(write safewrite.Unfinished) string {
	if write.NeedsVerifying() {
		return "the last write was never verified"
	}
	return "an interrupted write cannot be finished, so only some of its files have changed"
}

var endings = map[safewrite.Ending]string{
	safewrite.NotStarted: "an interrupted write had changed no file yet; its temporary files are removed",
	safewrite.Ended:      "an interrupted write had ended already; its temporary files are removed",
	safewrite.Finished:   "an interrupted write is now finished",
	safewrite.Undone:     "an interrupted write is now undone",
	safewrite.Unverified: "the last write was never verified, so it is now undone",
	safewrite.Kept:       "the files of an interrupted write stay as they are; its temporary files are removed",
}

var fates = map[safewrite.Fate]string{
	safewrite.Written:   "has its new text now",
	safewrite.Restored:  "has its old text again",
	safewrite.Merged:    "has its old text again, with your edit",
	safewrite.Removed:   "is removed; the write had made it",
	safewrite.LeftAlone: "stays as you left it",
}

// reportRecovery speaks also with --quiet, since the user did not ask for these changes.
func (a *app) reportRecovery(w *workspace.Workspace, recovery *safewrite.Recovery) {
	a.complain(endings[recovery.Ending])
	for _, file := range recovery.Files {
		line := "  " + w.Display(file.Path) + " " + fates[file.Fate]
		if file.SavedAs != "" {
			line += "; your version is now " + w.Display(file.SavedAs)
		}
		a.complain(line)
	}
	if recovery.Ending == safewrite.Finished && a.recovery == safewrite.PreferUndo {
		a.trouble(errors.New("that write could not be undone, so --verify cannot check it; run: annolint compare HEAD"))
	}
}

// explainUnsettled says what keeps a write from being undone, and how to go on.
func explainUnsettled(w *workspace.Workspace, unsettled *safewrite.Unsettled) error {
	lines := []string{"the write could not be undone"}
	for _, path := range unsettled.Edited {
		lines = append(lines, "  "+w.Display(path)+" was edited since, and the edit may not fit its old text")
	}
	var lost []string
	for _, path := range unsettled.Lost {
		lines = append(lines, "  "+w.Display(path)+" has no copy of its old text")
		lost = append(lost, shellWord(w.Display(path)))
	}
	if unsettled.Dir == "" {
		lines = append(lines, "it has no journal; put the old files back yourself")
		return errors.New(strings.Join(lines, "\n"))
	}
	undo := recoverIn(w, unsettled.Dir, "--undo")
	switch {
	case len(lost) > 0:
		const first = "to go back, first restore those files; if they had no uncommitted changes, run: git checkout -- "
		lines = append(lines, first+strings.Join(lost, " "), "and then run: "+undo)
	case len(unsettled.Edited) > 0:
		lines = append(lines, "to go back, and save each of those as FILE.edited, run: "+undo)
	default:
		lines = append(lines, "to go back, remove that cause, and run: "+undo)
	}
	lines = append(lines, "to leave every file as it is now, run: "+recoverIn(w, unsettled.Dir, "--keep"))
	return errors.New(strings.Join(lines, "\n"))
}

// recoverIn returns the command that reaches a journal's directory from the working one.
func recoverIn(w *workspace.Workspace, dir, flag string) string {
	command := strings.TrimSpace("annolint recover " + flag)
	isHere := func(write safewrite.Unfinished) bool { return write.Dir == dir }
	if slices.ContainsFunc(safewrite.Find([]string{w.Dir}), isHere) {
		return command
	}
	return command + " " + shellWord(w.Display(dir))
}

// shellWord quotes a path if a shell would not take it as one argument.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "." + string(filepath.Separator) + path
	}
	if !strings.ContainsAny(path, " \t\n\"'`$&|;<>()[]{}*?!#~\\") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
