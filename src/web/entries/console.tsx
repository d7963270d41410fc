import { render } from 'preact';
import { CONSOLE_SECTIONS } from '../console/sections.ts';
import { type Api, sessionApi } from '../ui/api.ts';
import { Shell } from '../ui/shell.tsx';

const api: Api = {
  ...sessionApi,
  request: <Result,>(...call: Parameters<Api['request']>) =>
    sessionApi.request<Result>(...call).catch((error) => {
      // The page itself offers the way back in.
      if (['invalid_token', 'not_admin'].includes(error.code)) location.reload();
      throw error;
    }),
};

render(
  <Shell name={document.title} sections={CONSOLE_SECTIONS} props={{ api }} />,
  document.querySelector('#app') ?? document.body,
);
