import { localized } from '../../ui/locale.ts';

const ACTIONS = localized<Record<string, string | undefined>>({
  en: {
    'POST /people': 'Add a person',
    'POST /people/import': 'Import people',
    'DELETE /people/{person}': 'Delete an account',
    'POST /people/{person}/invitations': 'Invite',
    'PUT /people/{person}/suspension': 'Suspend',
    'DELETE /people/{person}/suspension': 'Resume',
    'PUT /people/{person}/roles/{role}': 'Give a role',
    'DELETE /people/{person}/roles/{role}': 'Take a role away',
    'POST /register': 'Add a partner',
    'PATCH /partners/{id}': 'Change a partner',
    'PUT /partners/{id}/logo': 'Set a logo',
    'POST /keys/rotate': 'Rotate the keys',
  },
  ru: {
    'POST /people': 'Добавление человека',
    'POST /people/import': 'Импорт людей',
    'DELETE /people/{person}': 'Удаление аккаунта',
    'POST /people/{person}/invitations': 'Приглашение',
    'PUT /people/{person}/suspension': 'Блокировка',
    'DELETE /people/{person}/suspension': 'Снятие блокировки',
    'PUT /people/{person}/roles/{role}': 'Выдача роли',
    'DELETE /people/{person}/roles/{role}': 'Отзыв роли',
    'POST /register': 'Добавление партнёра',
    'PATCH /partners/{id}': 'Изменение партнёра',
    'DELETE /partners/{id}': 'Удаление партнёра',
    'POST /partners/{id}/secret': 'Замена секрета',
    'PUT /partners/{id}/logo': 'Загрузка логотипа',
    'DELETE /partners/{id}/logo': 'Удаление логотипа',
    'POST /keys/rotate': 'Замена ключей',
    'POST /keys/master': 'Замена главного ключа',
    'DELETE /keys/{kid}': 'Удаление ключа',
    'PUT /settings/{name}': 'Изменение настройки',
    'DELETE /settings/{name}': 'Сброс настройки',
  },
});

/** A short name for a route. One that has none goes by its summary. */
export const actionName = (action: string): string | undefined =>
  ACTIONS[action.replace('/api/v1/admin', '')];
