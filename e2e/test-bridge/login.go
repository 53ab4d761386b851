package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"maunium.net/go/mautrix/bridgev2"
	"maunium.net/go/mautrix/bridgev2/database"
	"maunium.net/go/mautrix/bridgev2/networkid"
)

type (
	step    = bridgev2.LoginStep
	field   = bridgev2.LoginInputDataField
	answers = map[string]string
)

// login is one attempt to sign in. Each step leaves behind the function that takes its outcome.
type login struct {
	user   *bridgev2.User
	phones *phones
	start  func(*login) (*step, error)
	// knownNumber is the phone number of the account that is signing in again.
	knownNumber string

	onAnswers func(answers) (*step, error)
	onGesture func(gesture) (*step, error)
	screen    *screen
}

var (
	_ bridgev2.LoginProcessWithOverride   = (*login)(nil)
	_ bridgev2.LoginProcessUserInput      = (*login)(nil)
	_ bridgev2.LoginProcessCookies        = (*login)(nil)
	_ bridgev2.LoginProcessDisplayAndWait = (*login)(nil)
	_ bridgev2.LoginProcessWebAuthn       = (*login)(nil)
)

func (l *login) Start(context.Context) (*step, error) { return l.start(l) }

func (l *login) StartWithOverride(_ context.Context, account *bridgev2.UserLogin) (*step, error) {
	if _, err := bridgev2.CleanPhoneNumber(account.RemoteName); err == nil {
		l.knownNumber = account.RemoteName
	}
	return l.start(l)
}

// Cancel has nothing to free: the framework cancels the context of a running Wait.
func (l *login) Cancel() {}

func (l *login) SubmitUserInput(_ context.Context, input answers) (*step, error) {
	return l.onAnswers(input)
}

func (l *login) SubmitCookies(_ context.Context, cookies answers) (*step, error) {
	return l.onAnswers(cookies)
}

func (l *login) SubmitWebAuthnResponse(context.Context, json.RawMessage) (*step, error) {
	return nil, refusal("BAD_PASSKEY", "This network knows no such passkey")
}

func (l *login) Wait(ctx context.Context) (*step, error) {
	shown := l.screen
	defer l.phones.hide(l.user.MXID, shown)
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case made := <-shown.gestures:
		if made.kind == expire {
			return nil, refusal("LOGIN_TIMEOUT", "Entering code or scanning QR timed out. Please try again.")
		}
		return l.onGesture(made)
	}
}

// ask makes a form step.
func (l *login) ask(id, instructions string, fields []field, then func(answers) (*step, error)) (*step, error) {
	l.onAnswers = then
	return &step{
		Type:            bridgev2.LoginStepTypeUserInput,
		StepID:          stepID(id),
		Instructions:    instructions,
		UserInputParams: &bridgev2.LoginUserInputParams{Fields: fields},
	}, nil
}

// show makes a step that waits for the user's phone. A refresh shows a new value from `data`.
func (l *login) show(kind bridgev2.LoginDisplayType, instructions string, data func() string, then func(number string) (*step, error)) (*step, error) {
	l.screen = l.phones.show(l.user.MXID, data())
	l.onGesture = func(made gesture) (*step, error) {
		if made.kind == refresh {
			return l.show(kind, instructions, data, then)
		}
		return then(made.number)
	}
	return &step{
		Type:                 bridgev2.LoginStepTypeDisplayAndWait,
		StepID:               stepID("show_" + string(kind)),
		Instructions:         instructions,
		DisplayAndWaitParams: &bridgev2.LoginDisplayAndWaitParams{Type: kind, Data: l.screen.data},
	}, nil
}

// finish stores and connects the account. Tests reuse accounts, so one that another user holds is taken over.
func (l *login) finish(id, name, instructions string) (*step, error) {
	ctx := l.user.Bridge.BackgroundCtx
	account, err := l.user.NewLogin(ctx,
		&database.UserLogin{ID: networkid.UserLoginID(id), RemoteName: name},
		&bridgev2.NewLoginParams{DeleteOnConflict: true})
	if err != nil {
		return nil, fmt.Errorf("failed to save the login: %w", err)
	}
	account.Client.Connect(ctx)
	return &step{
		Type:           bridgev2.LoginStepTypeComplete,
		StepID:         stepID("complete"),
		Instructions:   instructions,
		CompleteParams: &bridgev2.LoginCompleteParams{UserLoginID: account.ID, UserLogin: account},
	}, nil
}

func stepID(name string) string { return "example.testnet." + name }

// refusal is an error that the provisioning API passes on with its own code. Any other becomes M_UNKNOWN.
func refusal(code, text string) error {
	return bridgev2.RespError{ErrCode: "EXAMPLE.TESTNET." + code, Err: text, StatusCode: http.StatusBadRequest}
}
