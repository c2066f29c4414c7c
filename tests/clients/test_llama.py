"""A real llama.cpp server with a small model. conda-forge has llama-server, in its package llama.cpp."""

import json
import os
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest
import requests
from huggingface_hub import snapshot_download

from clients import to_gguf
from sameas.models.llm import LLM, exam_owner
from sameas.models.store import forget_answers
from sameas.papers.api import build_papers
from sameas.papers.judges import prompts

MODEL, NAME = "HuggingFaceTB/SmolLM2-360M-Instruct", "smol"
ABSTRACT = (
    "We present TideNet, a model that predicts sea level. TideNet is built on WaveNet and is trained on gauge records. "
    "It outperforms Kalman filtering (KF) on storm surges."
)


@pytest.fixture(scope="module")
def server(graph):
    program = shutil.which("llama-server")
    assert program, "llama-server is not on PATH."
    weights = Path(os.environ["SAMEAS_CACHE"], "smollm2-360m.gguf")
    if not weights.exists():
        to_gguf.convert(Path(snapshot_download(MODEL, allow_patterns=to_gguf.FILES)), weights.with_suffix(".part"))
        weights.with_suffix(".part").rename(weights)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = f"--alias {NAME} --host 127.0.0.1 --port {port} -c 8192 -np 1 -t 1 --offline --no-webui"
    process = subprocess.Popen([program, "-m", weights, *options.split()], stderr=subprocess.DEVNULL)
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("OPENAI_BASE_URL", f"http://127.0.0.1:{port}/v1")
            patch.setenv("no_proxy", "127.0.0.1")
            while not is_up(port):
                assert process.poll() is None, "llama-server has ended."
                time.sleep(0.5)
            yield
    finally:
        process.kill()
        process.wait()
        forget_answers(graph, exam_owner(NAME))


def is_up(port):
    try:
        return requests.get(f"http://127.0.0.1:{port}/health", timeout=5).ok
    except requests.ConnectionError:
        return False


def test_replies_have_the_shape_and_the_length_that_were_asked_for(server):
    questions = [question for question, _ in prompts.KNOWLEDGE.exam]
    with LLM(None, NAME) as llm:
        answers = llm.ask(prompts.KNOWLEDGE, questions, "test")
    assert [type(answer["known"]) for answer in answers] == [bool] * len(questions)
    assert (llm.usage.calls, llm.usage.completion_tokens < 150) == (1, True)


def test_the_doctor_finds_the_model_too_weak(server, cli):
    done = cli("doctor", "--llm", NAME, "--json")
    verdict = json.loads(done.stdout)[-1]
    assert (done.exit_code, "is not good enough" in verdict["message"]) == (1, True), done.stdout


def test_a_paper_is_no_worse_for_it(server, caplog):
    [with_it] = build_papers({"text": ABSTRACT}, llm=NAME, save=False).papers
    [without] = build_papers({"text": ABSTRACT}, save=False).papers
    assert len(without.relations) >= 4
    assert with_it == without
    assert "so it is not used for" in caplog.text
