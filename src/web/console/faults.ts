import { IDENTIFIERS } from './people/text.ts';

/** The rules that an admin's typing commonly breaks, by the server's words for them. */
const RULES: [RegExp, string][] = [
  [/^is required$/, 'заполните это поле'],
  [/^must be an email address$/, 'нужен адрес электронной почты'],
  [/^must be a phone number.*/, 'нужен номер телефона с кодом страны'],
  [/^must be 1 to 64 Latin.*/, 'нужно от 1 до 64 латинских букв, цифр, точек или дефисов'],
  [/^must be (?:a series and number of )?(\d+) digits$/, 'нужно $1 цифр'],
  [/^has a wrong check digit$/, 'контрольная цифра не сходится'],
  [/^must be (\d+) to (\d+) characters$/, 'длина должна быть от $1 до $2'],
  [/^must be a number from (\d+) to (\d+)$/, 'нужно число от $1 до $2'],
  [/^must be prefixes such as (.*)/, 'нужны префиксы вида $1'],
  [/^(?:must be a URL|must be an absolute URI|Invalid URL)$/, 'нужен полный адрес с https://'],
  [/^must (?:use|start with) https.*/, 'адрес должен начинаться с https://'],
  [/^must have no fragment$/, 'в адресе не должно быть знака #'],
  [/^must be exact.*/, 'нужен точный адрес, без звёздочек'],
  [/^Too big: expected number to be <=(\d+)$/, 'нужно число не больше $1'],
  [/^Too small: expected number to be >=(\d+)$/, 'нужно число не меньше $1'],
  [/^Too big: expected string to have <=(\d+).*/, 'длина должна быть не больше $1'],
  [/^Too small: expected string to have >=(\d+).*/, 'длина должна быть не меньше $1'],
];

/** Puts a fault in a field into Russian. A rare rule is quoted, so that its cause is not lost. */
export function faultInRussian(description: string): string {
  const [, field, rule] = /^([\w.-]+)(?:: | (?=is required))(.*)\.$/s.exec(description) ?? [];
  if (!field || !rule) return `Сервер не принял эти данные: ${description}`;
  const labels: Record<string, string | undefined> = IDENTIFIERS;
  const known = RULES.find(([english]) => english.test(rule));
  const fault = known ? rule.replace(...known) : `недопустимое значение (${rule})`;
  return `${labels[field] ?? field}: ${fault}.`;
}
