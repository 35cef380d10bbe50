// Gazebo Classic's half of the bridge to ROS. Over the Unix socket named by COVER_FILTER_BRIDGE it
// sends the robot's pose and camera frames, and takes its velocity. classic_bridge.py is the other half.
//
// Each packet is a line of text; a frame's pixels follow its line:
//   pose SECONDS X Y Z      image SECONDS WIDTH HEIGHT      velocity X Y Z

#include <sys/socket.h>
#include <sys/un.h>

#include <cstdio>
#include <cstdlib>
#include <gazebo/gazebo.hh>
#include <gazebo/physics/physics.hh>
#include <gazebo/rendering/Camera.hh>
#include <gazebo/sensors/sensors.hh>
#include <string>

class Bridge : public gazebo::ModelPlugin {
 public:
  void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr) override {
    robot_ = model;
    const char *path = std::getenv("COVER_FILTER_BRIDGE");
    sockaddr_un address{AF_UNIX, {}};
    std::snprintf(address.sun_path, sizeof address.sun_path, "%s", path ? path : "");
    socket_ = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (connect(socket_, reinterpret_cast<sockaddr *>(&address), sizeof address) != 0) {
      std::perror("cannot reach the socket named by COVER_FILTER_BRIDGE");
      std::_Exit(2);
    }
    on_step_ = gazebo::event::Events::ConnectWorldUpdateBegin(
        [this](const gazebo::common::UpdateInfo &info) { Step(info.simTime.Double()); });
  }

 private:
  static constexpr double kPosePeriod = 1.0 / 30;

  void Step(double now) {
    if (!on_frame_) WatchCamera();
    TakeVelocity();
    robot_->SetLinearVel(velocity_);
    robot_->SetAngularVel({0, 0, 0});
    if (now >= next_pose_) {
      next_pose_ = now + kPosePeriod;
      const auto at = robot_->WorldPose().Pos();
      Send("pose " + std::to_string(now) + " " + std::to_string(at.X()) + " " + std::to_string(at.Y()) + " " +
           std::to_string(at.Z()) + "\n");
    }
  }

  // The sensor is made on another thread, some time after the model.
  void WatchCamera() {
    camera_ = std::dynamic_pointer_cast<gazebo::sensors::CameraSensor>(gazebo::sensors::get_sensor("camera"));
    if (!camera_ || !camera_->Camera()) return;
    on_frame_ = camera_->Camera()->ConnectNewImageFrame(
        [this](const unsigned char *pixels, unsigned width, unsigned height, unsigned depth, const std::string &) {
          Send("image " + std::to_string(camera_->LastMeasurementTime().Double()) + " " + std::to_string(width) + " " +
               std::to_string(height) + "\n" + std::string(pixels, pixels + width * height * depth));
        });
  }

  void TakeVelocity() {
    char packet[256];
    ssize_t length;
    while ((length = recv(socket_, packet, sizeof packet - 1, MSG_DONTWAIT)) > 0) {
      packet[length] = '\0';
      double x, y, z;
      if (std::sscanf(packet, "velocity %lf %lf %lf", &x, &y, &z) == 3) velocity_.Set(x, y, z);
    }
    // The other half has gone, so the simulation must not linger.
    if (length == 0) std::_Exit(0);
  }

  void Send(const std::string &packet) { send(socket_, packet.data(), packet.size(), MSG_NOSIGNAL); }

  gazebo::physics::ModelPtr robot_;
  gazebo::sensors::CameraSensorPtr camera_;
  gazebo::event::ConnectionPtr on_step_, on_frame_;
  ignition::math::Vector3d velocity_;
  int socket_ = -1;
  double next_pose_ = 0;
};

GZ_REGISTER_MODEL_PLUGIN(Bridge)
