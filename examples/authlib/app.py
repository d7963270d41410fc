"""A Flask site that signs people in through Scangate with Authlib.

Register the partner with:
  redirect_uris              SITE_URL/callback
  post_logout_redirect_uris  SITE_URL/
"""

import os
from urllib.parse import urlencode

from authlib.integrations.flask_client import OAuth, OAuthError
from flask import Flask, redirect, session, url_for

app = Flask(__name__)
app.secret_key = os.environ["SESSION_SECRET"]

scangate = OAuth(app).register(
    "scangate",
    server_metadata_url=os.environ["SCANGATE_URL"] + "/.well-known/openid-configuration",
    client_id=os.environ["CLIENT_ID"],
    client_secret=os.environ["CLIENT_SECRET"],
    client_kwargs={"scope": "openid profile email", "code_challenge_method": "S256"},
)


@app.get("/")
def home():
    return {"person": session.get("person")}


@app.get("/login")
def login():
    return scangate.authorize_redirect(url_for("callback", _external=True))


@app.get("/callback")
def callback():
    token = scangate.authorize_access_token()
    session["person"] = scangate.userinfo(token=token)
    session["id_token"] = token["id_token"]
    return redirect(url_for("home"))


@app.get("/logout")
def logout():
    query = {
        "client_id": scangate.client_id,
        "id_token_hint": session.get("id_token", ""),
        "post_logout_redirect_uri": url_for("home", _external=True),
    }
    session.clear()
    endpoint = scangate.load_server_metadata()["end_session_endpoint"]
    return redirect(f"{endpoint}?{urlencode(query)}")


@app.errorhandler(OAuthError)
def refused(error):
    return {"error": error.error}, 403
