package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	groupAnnotation = "group"
	helpWidth       = 100
)

// flagGroup is a set of flags with a heading of its own in --help.
type flagGroup struct {
	*pflag.FlagSet
}

func newFlagGroup(heading string) flagGroup {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	flags.SortFlags = false
	return flagGroup{flags}
}

func (g flagGroup) addTo(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	g.VisitAll(func(flag *pflag.Flag) {
		cobra.CheckErr(g.SetAnnotation(flag.Name, groupAnnotation, []string{g.Name()}))
		cmd.Flags().AddFlag(flag)
	})
}

// firstGiven returns the name of a flag of the group that the command line has, or "".
func (g flagGroup) firstGiven() (name string) {
	g.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = flag.Name
		}
	})
	return name
}

// groupFlagsInHelp makes the usage of a command and its children list their flags by group.
func groupFlagsInHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(),
		"Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{groupedFlags .Flags}}", 1))
}

func groupedFlags(all *pflag.FlagSet) string {
	groups := []flagGroup{newFlagGroup("Flags")}
	all.VisitAll(func(flag *pflag.Flag) {
		heading := flag.Annotations[groupAnnotation]
		if heading == nil {
			groups[0].AddFlag(flag)
			return
		}
		if groups[len(groups)-1].Name() != heading[0] {
			groups = append(groups, newFlagGroup(heading[0]))
		}
		groups[len(groups)-1].AddFlag(flag)
	})
	var sections []string
	for _, group := range groups {
		sections = append(sections, group.Name()+":\n"+strings.TrimRight(group.FlagUsagesWrapped(helpWidth), "\n"))
	}
	return strings.Join(sections, "\n\n")
}
