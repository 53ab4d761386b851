package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/skip2/go-qrcode"
	"go.mau.fi/util/random"
	"maunium.net/go/mautrix/bridgev2"
	"maunium.net/go/mautrix/event"
)

// What the network accepts. e2e/support/test-bridge.js has the same values for the tests.
const (
	twoFactorNumber = "+12025550142"
	floodedNumber   = "+12025550129"
	invalidNumber   = "+12025550100"
	rightCode       = "73914"
	expiredCode     = "60606"
	rightPassword   = " a*b*_c  d!"
	rightToken      = "8100200:AAtest_token-Zq81vLw3XbT5mYc7Rk2HdN9pUe"
	rightSession    = "s3ss:10n/Kq7Vw"
)

type flow struct {
	bridgev2.LoginFlow
	start func(*login) (*step, error)
}

func newFlow(id, name, description string, start func(*login) (*step, error)) flow {
	return flow{bridgev2.LoginFlow{ID: id, Name: name, Description: description}, start}
}

// The phone, QR and bot flows use the Telegram bridge's prompts, so that its widget can run on them too.
var flows = []flow{
	newFlow("phone", "Phone number", "Login using your phone number", (*login).byPhone),
	newFlow("qr", "QR code", "Login by scanning a QR code from your phone", (*login).byQR),
	newFlow("bot", "Bot token", "Log in as a bot using its token", (*login).byToken),
	newFlow("pairing", "Pairing code", "Enter a pairing code on your phone", (*login).byPairingCode),
	newFlow("email", "Email", "Log in to a workspace with your email and password", (*login).byEmail),
	newFlow("cookies", "Cookies", "Log in with cookies from your browser", (*login).byCookies),
	newFlow("emoji", "Emoji", "Pick the matching emoji on your phone", (*login).byEmoji),
	newFlow("approve", "Approval", "Approve the login on another device", (*login).byApproval),
	newFlow("passkey", "Passkey", "Log in with a passkey", (*login).byPasskey),
	newFlow("captcha", "Picture", "Log in by reading a picture", (*login).byCaptcha),
	newFlow("client", "Client requests", "Log in through requests made by your client", (*login).byClientHTTP),
}

func (l *login) askNumber(then func(number string) (*step, error)) (*step, error) {
	if l.knownNumber != "" {
		return then(l.knownNumber)
	}
	fields := []field{{
		Type: bridgev2.LoginInputFieldTypePhoneNumber, ID: "number",
		Name: "Phone number", Description: "Include the country code with +",
	}}
	return l.ask("number", "", fields, func(got answers) (*step, error) {
		number := got["number"]
		// The provisioning API validates nothing, so an untidy number can get this far.
		if clean, _ := bridgev2.CleanPhoneNumber(number); clean == "" || clean != number || number == invalidNumber {
			return nil, errors.New("send code: rpc error code 400: PHONE_NUMBER_INVALID")
		}
		if number == floodedNumber {
			return nil, refusal("FLOOD_WAIT", "send code: rpc error code 420: FLOOD_WAIT (7200)")
		}
		return then(number)
	})
}

func (l *login) byPhone() (*step, error) {
	return l.askNumber(func(number string) (*step, error) {
		return l.askCode(number, "", "The code was sent to the app on your phone")
	})
}

func (l *login) askCode(number, instructions, description string) (*step, error) {
	fields := []field{{Type: bridgev2.LoginInputFieldType2FACode, ID: "code", Name: "Code", Description: description}}
	return l.ask("code", instructions, fields, func(got answers) (*step, error) {
		switch got["code"] {
		case rightCode:
			return l.numberProven(number)
		case expiredCode:
			return nil, errors.New("failed to submit code: sign in: rpc error code 400: PHONE_CODE_EXPIRED")
		default:
			return l.askCode(number, "Incorrect code", "")
		}
	})
}

func (l *login) numberProven(number string) (*step, error) {
	if number == twoFactorNumber {
		return l.askPassword(number, "You have two-factor authentication enabled.")
	}
	return l.finishAs(number)
}

var passwordField = field{Type: bridgev2.LoginInputFieldTypePassword, ID: "password", Name: "Password"}

func (l *login) askPassword(number, instructions string) (*step, error) {
	return l.ask("password", instructions, []field{passwordField}, func(got answers) (*step, error) {
		if got["password"] != rightPassword {
			return l.askPassword(number, "Incorrect password, please try again.")
		}
		return l.finishAs(number)
	})
}

func (l *login) finishAs(number string) (*step, error) {
	id := strings.TrimPrefix(number, "+")
	return l.finish(id, number, fmt.Sprintf("Successfully logged in as %s (`%s`)", number, id))
}

func (l *login) byQR() (*step, error) {
	payload := func() string { return "tg://login?token=" + random.String(40) }
	return l.show(bridgev2.LoginDisplayTypeQR, "Scan the QR code on your phone to log in", payload, l.numberProven)
}

func (l *login) byToken() (*step, error) {
	fields := []field{{Type: bridgev2.LoginInputFieldTypeToken, ID: "token", Name: "Bot token"}}
	return l.ask("token", "Please enter the bot token you want to log in as", fields, func(got answers) (*step, error) {
		if got["token"] != rightToken {
			// Some networks quote what they refuse.
			return nil, refusal("BAD_TOKEN", fmt.Sprintf("token %s was refused", got["token"]))
		}
		return l.finish("8100200", "test_bot", "Successfully logged in as test_bot (`8100200`)")
	})
}

func (l *login) byPairingCode() (*step, error) {
	code := func() string { return strings.ToUpper(random.String(4) + "-" + random.String(4)) }
	return l.askNumber(func(number string) (*step, error) {
		return l.show(bridgev2.LoginDisplayTypeCode, "Input the pairing code in the mobile app to log in", code,
			func(string) (*step, error) { return l.finishAs(number) })
	})
}

func (l *login) byEmail() (*step, error) {
	fields := []field{{Type: bridgev2.LoginInputFieldTypeEmail, ID: "email", Name: "Email"}, passwordField}
	return l.ask("email", "", fields, func(got answers) (*step, error) {
		if got["password"] != rightPassword {
			return nil, refusal("BAD_PASSWORD", "The email or password is wrong")
		}
		return l.askWorkspace(got["email"])
	})
}

func (l *login) askWorkspace(email string) (*step, error) {
	const acme, berlin = "Acme, Inc.", "R&D - Berlin"
	fields := []field{{
		Type: bridgev2.LoginInputFieldTypeSelect, ID: "workspace",
		Name: "Workspace", Description: "The workspace to connect", Options: []string{acme, berlin},
	}}
	return l.ask("workspace", "", fields, func(got answers) (*step, error) {
		team := got["workspace"]
		id, known := map[string]string{acme: "T01", berlin: "T02"}[team]
		if !known {
			return nil, refusal("BAD_WORKSPACE", "There is no such workspace")
		}
		return l.finish(id+":"+email, team+" - "+email, fmt.Sprintf("Successfully logged into %s as %s", team, email))
	})
}

func (l *login) byCookies() (*step, error) {
	cookie := func(name, pattern string) bridgev2.LoginCookieField {
		return bridgev2.LoginCookieField{ID: name, Required: true, Pattern: pattern, Sources: []bridgev2.LoginCookieFieldSource{
			{Type: bridgev2.LoginCookieTypeCookie, Name: name, CookieDomain: "testnet.example"},
		}}
	}
	l.onAnswers = func(got answers) (*step, error) {
		if got["session"] != rightSession || got["uid"] == "" {
			return nil, refusal("BAD_COOKIES", "The cookies are invalid or have expired")
		}
		return l.finish(got["uid"], "Ann (Cookie) Lee", fmt.Sprintf("Logged in as Ann (Cookie) Lee (%s)", got["uid"]))
	}
	return &step{
		Type:         bridgev2.LoginStepTypeCookies,
		StepID:       stepID("cookies"),
		Instructions: "Enter a JSON object with your cookies, or a cURL command copied from browser devtools.",
		CookiesParams: &bridgev2.LoginCookiesParams{
			URL:    "https://testnet.example/login",
			Fields: []bridgev2.LoginCookieField{cookie("session", ""), cookie("uid", "^[0-9]*$")},
		},
	}, nil
}

func (l *login) byEmoji() (*step, error) {
	return l.show(bridgev2.LoginDisplayTypeEmoji, "Tap this emoji on your phone", func() string { return "🐿️" }, l.finishAs)
}

// byApproval ends with a nameless account and a success text that names nobody.
func (l *login) byApproval() (*step, error) {
	return l.show(bridgev2.LoginDisplayTypeNothing, "Approve the login from a notification on another device",
		func() string { return "" },
		func(number string) (*step, error) {
			return l.finish("device/"+strings.TrimPrefix(number, "+"), "", "Successfully logged in")
		})
}

func (l *login) byPasskey() (*step, error) {
	return &step{
		Type:   bridgev2.LoginStepTypeWebAuthn,
		StepID: stepID("passkey"),
		WebAuthnParams: &bridgev2.LoginWebAuthnParams{
			URL:       "https://testnet.example",
			PublicKey: json.RawMessage(`{"challenge":"dGVzdA","rpId":"testnet.example"}`),
		},
	}, nil
}

func (l *login) byCaptcha() (*step, error) {
	picture, err := qrcode.Encode("any picture will do", qrcode.Low, 64)
	if err != nil {
		return nil, err
	}
	fields := []field{{Type: bridgev2.LoginInputFieldTypeCaptchaCode, ID: "captcha", Name: "Captcha code"}}
	form, err := l.ask("captcha", "Type the characters in the picture", fields, func(answers) (*step, error) {
		return nil, refusal("BAD_CAPTCHA", "The characters do not match")
	})
	form.UserInputParams.Attachments = []*bridgev2.LoginUserInputAttachment{{
		Type: event.MsgImage, FileName: "captcha.png", Content: picture,
		Info: bridgev2.LoginUserInputAttachmentInfo{MimeType: "image/png", Size: len(picture)},
	}}
	return form, err
}

func (l *login) byClientHTTP() (*step, error) {
	return &step{
		Type:             bridgev2.LoginStepTypeClientHTTP,
		StepID:           stepID("client"),
		ClientHTTPParams: &bridgev2.LoginClientHTTPParams{RequestID: "1", Method: "GET", URL: "https://testnet.example/login"},
	}, nil
}
