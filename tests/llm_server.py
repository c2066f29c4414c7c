"""A local OpenAI-compatible server that plays a model, and the faults of real servers."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def completion(content, finish_reason="stop"):
    choice = {"index": 0, "message": {"role": "assistant", "content": content}, "finish_reason": finish_reason}
    return 200, {"choices": [choice], "usage": {"prompt_tokens": 10, "completion_tokens": 5}}


def refusal(status, message):
    return status, {"error": {"message": message}}


def questions_in(request):
    return json.loads(request["messages"][-1]["content"])["questions"]


class Model:
    """`answer(question, request)` gives one answer's fields; `deliver(request, content)` gives status and body."""

    def __init__(self, answer):
        self.answer = answer
        self.deliver = lambda request, content: completion(content)
        self.requests = []

    def respond(self, request):
        self.requests.append(request)
        answers = [{"id": question["id"], **self.answer(question, request)} for question in questions_in(request)]
        return self.deliver(request, json.dumps({"answers": answers}))


@contextmanager
def serving(answer, monkeypatch):
    model = Model(answer)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            status, body = model.respond(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            payload = body.encode() if isinstance(body, str) else json.dumps(body).encode()
            self.reply(status, payload)

        def do_GET(self):
            self.reply(200, json.dumps({"data": [{"id": "small"}]}).encode())

        def reply(self, status, payload):
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(payload)))
            self.send_header("retry-after-ms", "1")
            self.end_headers()
            with suppress(ConnectionError):  # The client has stopped waiting.
                self.wfile.write(payload)

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("OPENAI_BASE_URL", f"http://127.0.0.1:{server.server_port}/v1")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("OPENAI_API_KEY", raising=False)
        try:
            yield model
        finally:
            server.shutdown()
