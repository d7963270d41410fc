import type { ErrorText } from '../ui/errors.ts';
import { localized } from '../ui/locale.ts';

/** In English the server's own words say it best. */
export const REFUSALS = localized<ErrorText>({
  en: {},
  ru: {
    not_found: 'Такой записи нет. Возможно, её удалили.',
    own_account: 'Со своим аккаунтом этого сделать нельзя. Попросите другого администратора.',
    identifier_taken: 'Такой логин, адрес или номер уже принадлежит другому аккаунту.',
    account_suspended: 'Аккаунт заблокирован. Сначала разблокируйте его.',
    no_address: 'У аккаунта нет подтверждённой почты или телефона.',
    invalid_image: 'Логотип должен быть в формате PNG, JPEG, WebP или SVG.',
    too_large: 'Файл слишком большой.',
    not_text: 'Это не текстовый файл. Сохраните таблицу как CSV UTF-8.',
    unknown_encoding: 'Не удалось определить кодировку. Выберите её или сохраните файл в UTF-8.',
    no_header: 'В файле нет строки заголовков со столбцом «Логин», «Почта» или «Телефон».',
  },
});
