// Gazebo Classic's half of the bridge to ROS. Over the Unix socket named by COVER_FILTER_BRIDGE it
// sends the robot's pose and samples, and takes its velocity. classic_bridge.py is the other half.
//
// Each packet is a line of text; a frame's pixels follow its line:
//   pose SECONDS X Y Z QX QY QZ QW      image SECONDS WIDTH HEIGHT      scan SECONDS MIN MAX RANGE...
//   velocity X Y Z, in the robot's own frame, as Gazebo Harmonic takes it
//
// On a busy machine the renderer and the controller fall behind the physics, and the robot would travel blind.
// So SECONDS is a time of our own, which stands still, with the robot, until they have caught up.

#include <sys/socket.h>
#include <sys/un.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <gazebo/gazebo.hh>
#include <gazebo/physics/physics.hh>
#include <gazebo/rendering/Camera.hh>
#include <gazebo/sensors/sensors.hh>
#include <string>
#include <vector>

class Bridge : public gazebo::ModelPlugin {
 public:
  void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr) override {
    robot_ = model;
    step_ = model->GetWorld()->Physics()->GetMaxStepSize();
    has_range_finder_ = model->GetSensorCount() > 1;
    const char *path = std::getenv("COVER_FILTER_BRIDGE");
    sockaddr_un address{AF_UNIX, {}};
    std::snprintf(address.sun_path, sizeof address.sun_path, "%s", path ? path : "");
    socket_ = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (connect(socket_, reinterpret_cast<sockaddr *>(&address), sizeof address) != 0) {
      std::perror("cannot reach the socket named by COVER_FILTER_BRIDGE");
      std::_Exit(2);
    }
    on_step_ = gazebo::event::Events::ConnectWorldUpdateBegin([this](const gazebo::common::UpdateInfo &) { Step(); });
  }

 private:
  // All in steps of the physics, of which there are 250 a second.
  static constexpr long kPosePeriod = 8;
  static constexpr long kOldestSample = 16;
  // A pose is sent again after this long without an answer, since the controller may not have been there to hear it.
  static constexpr long kRepeatPose = 60;

  void Step() {
    if (!on_frame_) WatchCamera();
    if (has_range_finder_ && !on_scan_) WatchRangeFinder();
    TakeVelocity();

    const bool is_pose_due = steps_ % kPosePeriod == 0;
    const bool must_wait = is_pose_due && !(has_answer_ && HasFreshSamples());
    robot_->SetLinearVel(must_wait ? ignition::math::Vector3d::Zero : robot_->WorldPose().Rot() * velocity_);
    robot_->SetAngularVel({0, 0, 0});
    if (must_wait) {
      if (++steps_waited_ % kRepeatPose == 0) SendPose();
      return;
    }

    if (is_pose_due) {
      has_answer_ = false;
      steps_waited_ = 0;
      SendPose();
    }
    ++steps_;
  }

  bool HasFreshSamples() const {
    const bool has_scan = !has_range_finder_ || steps_ - last_scan_ <= kOldestSample;
    return has_scan && steps_ - last_frame_ <= kOldestSample;
  }

  // The sensors are made on another thread, some time after the model.
  void WatchCamera() {
    camera_ = std::dynamic_pointer_cast<gazebo::sensors::CameraSensor>(gazebo::sensors::get_sensor("camera"));
    if (!camera_ || !camera_->Camera()) return;
    on_frame_ = camera_->Camera()->ConnectNewImageFrame(
        [this](const unsigned char *pixels, unsigned width, unsigned height, unsigned depth, const std::string &) {
          Send("image", {double(width), double(height)}, std::string(pixels, pixels + width * height * depth));
          last_frame_ = steps_.load();
        });
  }

  void WatchRangeFinder() {
    range_finder_ = std::dynamic_pointer_cast<gazebo::sensors::RaySensor>(gazebo::sensors::get_sensor("range_finder"));
    if (!range_finder_) return;
    on_scan_ = range_finder_->ConnectUpdated([this] {
      std::vector<double> numbers;
      range_finder_->Ranges(numbers);
      numbers.insert(numbers.begin(), {range_finder_->RangeMin(), range_finder_->RangeMax()});
      Send("scan", numbers);
      last_scan_ = steps_.load();
    });
  }

  void SendPose() {
    const auto pose = robot_->WorldPose();
    const auto at = pose.Pos();
    const auto turn = pose.Rot();
    Send("pose", {at.X(), at.Y(), at.Z(), turn.X(), turn.Y(), turn.Z(), turn.W()});
  }

  void TakeVelocity() {
    char packet[256];
    ssize_t length;
    while ((length = recv(socket_, packet, sizeof packet - 1, MSG_DONTWAIT)) > 0) {
      packet[length] = '\0';
      double x, y, z;
      if (std::sscanf(packet, "velocity %lf %lf %lf", &x, &y, &z) != 3) continue;
      velocity_.Set(x, y, z);
      has_answer_ = true;
    }
    // The other half has gone, so the simulation must not linger.
    if (length == 0) std::_Exit(0);
  }

  void Send(const std::string &kind, const std::vector<double> &numbers, const std::string &bytes = "") {
    std::string packet = kind + " " + std::to_string(steps_ * step_);
    for (const double number : numbers) packet += " " + std::to_string(number);
    packet += "\n" + bytes;
    send(socket_, packet.data(), packet.size(), MSG_NOSIGNAL);
  }

  gazebo::physics::ModelPtr robot_;
  gazebo::sensors::CameraSensorPtr camera_;
  gazebo::sensors::RaySensorPtr range_finder_;
  gazebo::event::ConnectionPtr on_step_, on_frame_, on_scan_;
  ignition::math::Vector3d velocity_;
  int socket_ = -1;
  double step_ = 0;
  bool has_range_finder_ = false;
  bool has_answer_ = false;
  long steps_waited_ = 0;
  // It starts late enough for "no sample yet" to count as an old one.
  std::atomic<long> steps_{4 * kPosePeriod};
  std::atomic<long> last_frame_{0}, last_scan_{0};
};

GZ_REGISTER_MODEL_PLUGIN(Bridge)
