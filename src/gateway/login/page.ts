import { decodeHTMLAttribute } from 'entities/decode';
import type { Resource } from '../records.ts';

interface Control {
  type: string;
  name: string;
  value: string;
  checked: boolean;
  autocomplete: string;
}

interface Form {
  action: string;
  method: string;
  multipart: boolean;
  controls: Control[];
}

/** What a login needs to know about a page. */
export interface Outline {
  base: string;
  forms: Form[];
  links: { href: string; text: string }[];
  /** Texts of QR codes that the page gives in a `data-qr` attribute. */
  codes: string[];
}

export interface LoginForm extends Omit<Form, 'controls'> {
  /** Absent where a password is all that is asked. */
  loginField?: string;
  passwordField: string;
  /** What a browser would submit beside the credential. */
  values: [string, string][];
}

export async function outlineOf(html: string): Promise<Outline> {
  const outline: Outline = { base: '', forms: [], links: [], codes: [] };
  const read = (tag: Element, name: string): string =>
    decodeHTMLAttribute(tag.getAttribute(name) ?? '');
  let select: Control | undefined;

  await new HTMLRewriter()
    .on('base[href]', {
      element(tag) {
        outline.base ||= read(tag, 'href');
      },
    })
    .on('[data-qr]', { element: (tag) => void outline.codes.push(read(tag, 'data-qr')) })
    .on('a[href]', {
      element: (tag) => void outline.links.push({ href: read(tag, 'href'), text: '' }),
      text({ text }) {
        const link = outline.links.at(-1);
        if (link) link.text += text;
      },
    })
    .on('form', {
      element(tag) {
        const method = read(tag, 'method').toUpperCase() || 'GET';
        const multipart = /^multipart/i.test(read(tag, 'enctype'));
        outline.forms.push({ action: read(tag, 'action'), method, multipart, controls: [] });
      },
    })
    // Old pages open a form in one table cell and go on in the next, so nesting is not asked for.
    .on('input, button, select', {
      element(tag) {
        const usual = { input: 'text', button: 'submit' }[tag.tagName] ?? 'select';
        const control = {
          type: read(tag, 'type').toLowerCase() || usual,
          name: read(tag, 'name'),
          value: read(tag, 'value'),
          checked: tag.hasAttribute('checked'),
          autocomplete: read(tag, 'autocomplete'),
        };
        select = usual === 'select' ? control : undefined;
        if (!tag.hasAttribute('disabled')) outline.forms.at(-1)?.controls.push(control);
      },
    })
    .on('option', {
      element(tag) {
        if (!select || (select.checked && !tag.hasAttribute('selected'))) return;
        Object.assign(select, { value: read(tag, 'value'), checked: true });
      },
    })
    .transform(new Response(html))
    .arrayBuffer();
  return outline;
}

function valuesOf(controls: Control[]): [string, string][] {
  const defaultButton = controls.find(({ type }) => type === 'submit' || type === 'image');
  return controls.flatMap((control): [string, string][] => {
    const { type, name, value, checked } = control;
    if (!name || ['button', 'reset', 'file'].includes(type)) return [];
    if (type === 'checkbox' || type === 'radio') return checked ? [[name, value || 'on']] : [];
    if (type !== 'submit' && type !== 'image') return [[name, value]];
    if (control !== defaultButton) return [];
    return type === 'submit' ? [[name, value]] : ['x', 'y'].map((axis) => [`${name}.${axis}`, '0']);
  });
}

/** The forms with one password field. Those with more register people or change passwords. */
export function loginForms({ forms }: Outline, resource: Resource): LoginForm[] {
  return forms.flatMap(({ controls, ...form }) => {
    const [password, another] = controls.filter(({ type, name }) =>
      resource.passwordField ? name === resource.passwordField : type === 'password' && name,
    );
    if (!password || another) return [];
    const texts = controls.filter(({ type, name }) => name && /^(?:text|email|tel)$/.test(type));
    const login =
      texts.find(({ autocomplete }) => autocomplete === 'username') ??
      texts.find(({ name }) => /user|login/i.test(name)) ??
      texts.findLast((text) => controls.indexOf(text) < controls.indexOf(password));
    const loginField = resource.loginField ?? login?.name;
    return [{ ...form, loginField, passwordField: password.name, values: valuesOf(controls) }];
  });
}

/** Tells the login form from another form that asks for a password. */
export const fieldsOf = (form: LoginForm): string => `${form.loginField} ${form.passwordField}`;
