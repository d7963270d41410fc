import { translated } from '../protocol/locale.ts';

export const TEXT = translated({
  en: {
    login: 'Login, email or phone',
    password: 'Password',
    forget: 'Do not stay signed in on this computer',
    proceed: 'Continue',
    code: 'Six-digit code',
    fromApp: 'Type the code that your authenticator app shows.',
    sentTo: (address: string) => `We sent a code to ${address}.`,
    signIn: 'Sign in',
    again: 'Send another code',
    use: { totp: 'Use the authenticator app', email: 'Send a code by email', sms: 'Send an SMS' },
    errors: {
      wrong_password: 'The login or the password is wrong.',
      wrong_code: 'This code is wrong or has expired.',
      too_many_attempts: 'Too many attempts. Wait a while, or sign in with the QR code.',
      no_second_factor:
        'A password needs a second factor, and this account has none. Sign in another way, and add an email address, a phone number or an authenticator app.',
      delivery_failed: 'The code could not be sent. Try again later.',
      number_not_served: 'SMS are not sent to this number.',
      account_suspended: 'This account is suspended. Contact whoever runs this service.',
      wrong_account: 'This sign-in is meant for another account.',
      start_again: 'Type your password again.',
    },
  },
  ru: {
    login: 'Логин, почта или телефон',
    password: 'Пароль',
    forget: 'Не оставаться в аккаунте на этом компьютере',
    proceed: 'Продолжить',
    code: 'Код из шести цифр',
    fromApp: 'Введите код из приложения-аутентификатора.',
    sentTo: (address) => `Мы отправили код на ${address}.`,
    signIn: 'Войти',
    again: 'Отправить новый код',
    use: {
      totp: 'Ввести код из приложения',
      email: 'Отправить код на почту',
      sms: 'Отправить SMS',
    },
    errors: {
      wrong_password: 'Неверный логин или пароль.',
      wrong_code: 'Код неверный или устарел.',
      too_many_attempts: 'Слишком много попыток. Подождите или войдите по QR-коду.',
      no_second_factor:
        'Для входа по паролю нужен второй фактор, а в аккаунте его нет. Войдите другим способом и добавьте почту, телефон или приложение-аутентификатор.',
      delivery_failed: 'Не удалось отправить код. Попробуйте позже.',
      number_not_served: 'На этот номер SMS не отправляются.',
      account_suspended: 'Аккаунт заблокирован. Обратитесь к администратору.',
      wrong_account: 'Этот вход предназначен для другого аккаунта.',
      start_again: 'Введите пароль ещё раз.',
    },
  },
});
