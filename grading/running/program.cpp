#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

void Program::start() {
  conversation_ = std::make_unique<Conversation>(sandbox_, executable_.command, limits_);
  try {
    conversation_->receive();  // The harness says hello before any of the student's code has run.
  } catch (const Fault& fault) {
    conversation_.reset();
    if (language() == Language::cpp) throw;  // The loader runs first, on the student's own arrays.
    throw InputError(fmt::format("the harness does not start: {}", fault.what()));
  }
}

std::string Program::select(std::size_t task) {
  if (executable_.faults.contains(task)) throw Fault(executable_.faults.at(task));
  if (is_lost()) start();
  task_ = task;
  conversation_->begin_task();
  const Message reply =
      exchange("task", std::vector<Value>{static_cast<int>(task)}, limits_.seconds);
  if (reply.verb != "ready" || reply.values.size() != 1) throw Fault(Status::missing, "");
  conversation_->begin_task();
  return shortened(reply.values[0].text, 100);
}

std::vector<Value> Program::call(std::span<const Value> arguments) {
  if (is_lost()) select(task_);
  return exchange("call", arguments, limits_.seconds_per_call).values;
}

Message Program::exchange(std::string_view verb, std::span<const Value> values, double seconds) {
  Message reply;
  try {
    conversation_->begin_call(seconds);
    conversation_->send(verb, values);
    while ((reply = conversation_->receive()).verb == "ask") answer(reply, values);
    if (reply.verb == "crash") {
      const std::string printed = conversation_->last_words();
      throw Fault(Status::error, executable_.explain(reply) +
                                     (printed.empty() ? "" : "\nIt last printed:\n" + printed));
    }
  } catch (const Fault&) {
    conversation_.reset();
    throw;
  }
  if (reply.verb == "error") throw Fault(Status::error, executable_.explain(reply));
  return reply;
}

void Program::answer(const Message& question, std::span<const Value> oracles) {
  try {
    const bool is_numbered =
        !question.values.empty() && question.values[0].type == Value::Type::whole;
    const double position = is_numbered ? question.values[0].numbers(0, 0) : -1;
    if (position < 0 || position >= static_cast<double>(oracles.size()) ||
        !oracles[static_cast<std::size_t>(position)].answer) {
      throw std::invalid_argument("this oracle belongs to an earlier call");
    }
    const Value result =
        oracles[static_cast<std::size_t>(position)].answer(std::span(question.values).subspan(1));
    conversation_->send("answer", {&result, 1});
  } catch (const std::invalid_argument& error) {
    // It is raised in the student's process, where the line that asked is known.
    conversation_->send("refuse", std::vector<Value>{std::string(error.what())});
  }
}

}  // namespace optcheck::grading::detail
