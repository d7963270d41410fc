// What a session records that its sign-in was for. No partner's id starts with `page:`.
export const ACCOUNT_ENTRANCE = 'page:account';
export const CONSOLE_ENTRANCE = 'page:console';
