package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"dayloom/internal/account"
	"dayloom/internal/app"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

func addUser(ctx context.Context, args []string) (err error) {
	s := newSettings("user add")
	in := account.SignUp{Profile: account.Profile{Language: i18n.English.Code}}
	s.text(&in.Email, "email", "the account's `address`")
	s.text(&in.Name, "name", "the person's `name`")
	isAdmin := s.toggle("admin", "let the account run the instance and create clubs")
	fromStdin := s.toggle("password-stdin", "read the password from standard input")
	if err := s.parse(args); err != nil {
		return err
	}
	if in.Password, err = readPassword(*fromStdin); err != nil {
		return err
	}
	var check fault.Check
	if in.Check(&check); check.Err() != nil {
		return namingFields(check.Err())
	}
	return withApp(ctx, s.Config, func(a *app.App) error {
		user, err := a.Accounts.Add(ctx, in, *isAdmin)
		if err == nil {
			fmt.Println("Added", user.Email, "with id", user.ID)
		}
		return err
	})
}

// readPassword takes no password as a flag, where other users of the machine could see it.
func readPassword(fromStdin bool) (string, error) {
	if !fromStdin {
		return "", errors.New("pass --password-stdin and pipe the password in")
	}
	line, err := bufio.NewReader(io.LimitReader(os.Stdin, 4096)).ReadString('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	return strings.TrimRight(line, "\r\n"), nil
}

// namingFields says which input each message is about, which a form would show by where it stands.
func namingFields(err error) error {
	refusal := fault.As(err)
	if refusal == nil || len(refusal.Fields) == 0 {
		return err
	}
	var problems []string
	for _, field := range refusal.Fields {
		problems = append(problems, field.Path+": "+field.Text(i18n.English))
	}
	return errors.New(strings.Join(problems, " "))
}

func resetPassword(ctx context.Context, args []string) error {
	s := newSettings("user reset-password")
	var email string
	s.text(&email, "email", "the account's `address`")
	fromStdin := s.toggle("password-stdin", "read the new password from standard input")
	if err := s.parseForExisting(args); err != nil {
		return err
	}
	password, err := readPassword(*fromStdin)
	if err != nil {
		return err
	}
	return withApp(ctx, s.Config, func(a *app.App) error {
		err := a.Accounts.SetPassword(ctx, email, password)
		return tellOutcome(err, email, "The password is changed, and the account is signed out everywhere.")
	})
}

// tellOutcome ends a command on the account with this address.
func tellOutcome(err error, email, success string) error {
	switch {
	case errors.Is(err, fault.ErrNotFound):
		return fmt.Errorf("no account has the address %q", email)
	case err == nil:
		fmt.Println(success)
	}
	return namingFields(err)
}

func removeSecondFactor(ctx context.Context, args []string) error {
	s := newSettings("user remove-second-factor")
	var email string
	s.text(&email, "email", "the account's `address`")
	if err := s.parseForExisting(args); err != nil {
		return err
	}
	return withApp(ctx, s.Config, func(a *app.App) error {
		err := a.Accounts.RemoveSecondFactor(ctx, email)
		return tellOutcome(err, email, "The second factor is removed, and the account is signed out everywhere. Its password signs it in.")
	})
}

func changeEmail(ctx context.Context, args []string) error {
	s := newSettings("user change-email")
	var email, newEmail string
	s.text(&email, "email", "the account's `address`")
	s.text(&newEmail, "to", "its new `address`, which counts as verified")
	if err := s.parseForExisting(args); err != nil {
		return err
	}
	return withApp(ctx, s.Config, func(a *app.App) error {
		return tellOutcome(a.Accounts.SetEmail(ctx, email, newEmail), email, "The address is changed.")
	})
}
